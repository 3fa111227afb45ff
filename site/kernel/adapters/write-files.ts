// In place of src/host/write-files.ts. The page holds the drive, so it does the writing.
import type { FileToWrite } from "../../../src/host/write-files.js";
import { InputError } from "../../../src/support/errors.js";
import type { FromKernel } from "../messages.js";

/** The page answers in the order in which it was asked. */
const waiting: ((failure?: string) => void)[] = [];

export function settleWrite(failure?: string): void {
  waiting.shift()?.(failure);
}

export async function writeFiles(given: readonly FileToWrite[]): Promise<void> {
  const files = given.map(({ path, data, name = path }) => ({
    path,
    name,
    bytes: typeof data === "string" ? new TextEncoder().encode(data) : new Uint8Array(data),
  }));
  postMessage({ kind: "write", files } satisfies FromKernel);
  const failure = await new Promise<string | undefined>((resolve) => waiting.push(resolve));
  if (failure !== undefined) throw new InputError(failure);
}
