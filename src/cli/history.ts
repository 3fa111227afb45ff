import { appendFileSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

// History is a convenience: a file that cannot be read or written must not stop the prompt.

export const HISTORY_SIZE = 1000;

const historyFile = (): string => process.env.FAULTLAB_HISTORY ?? join(homedir(), ".faultlab_history");

/** Newest first, as readline wants it. */
export function readHistory(): string[] {
  try {
    return readFileSync(historyFile(), "utf8").split("\n").filter(Boolean).slice(-HISTORY_SIZE).reverse();
  } catch {
    return [];
  }
}

export function rememberLine(line: string): void {
  try {
    if (line.trim()) appendFileSync(historyFile(), `${line}\n`, { mode: 0o600 });
  } catch {
    return;
  }
}
