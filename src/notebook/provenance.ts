import type { LoadedFile } from "../language/session.js";
import { listed } from "../support/words.js";

/** What a notebook's results depend on, besides its cells. */
export interface Provenance {
  readonly version: string;
  readonly seed: number;
  /** From `--set`. */
  readonly settings?: Readonly<Record<string, unknown>>;
  readonly files: readonly LoadedFile[];
}

/** The lines of the files are those that `sha256sum` prints. */
export function provenanceText({ version, seed, settings = {}, files }: Provenance): string {
  const given = Object.entries(settings).map(([name, value]) => `${name} = ${JSON.stringify(value)}`);
  const head = `Made by faultlab ${version} with ${listed([`seed ${seed}`, ...given], "and", Infinity)}.`;
  if (files.length === 0) return head;
  return [`${head} The SHA-256 of each file loaded:`, ...files.map(({ name, sha256 }) => `${sha256}  ${name}`)].join(
    "\n",
  );
}
