import { errorText } from "../display/error-text.js";
import { printable } from "../display/inline.js";
import { jsonOf } from "../display/json.js";
import { printedText } from "../display/text.js";
import type { RunOptions } from "../language/session.js";
import type { Progress } from "../support/budget.js";
import { grouped } from "../support/words.js";

const QUIET_MILLISECONDS = 500;
const BAR_WIDTH = 20;

export function progressText({ task, done, total }: Progress): string {
  if (!total) return `${task}: ${grouped(done)}`;
  const filled = Math.round(BAR_WIDTH * Math.min(1, done / total));
  return `[${"#".repeat(filled).padEnd(BAR_WIDTH, ".")}] ${task}: ${grouped(done)} of ${grouped(total)}`;
}

/** Prints to standard output; warnings, errors and a passing line of progress go to standard error. */
export class Terminal {
  private progressShown: boolean = false;
  private lastWrite: number = performance.now();

  constructor(private readonly json: boolean = false) {}

  /** The callbacks that a run needs. */
  hooks(signal: AbortSignal): RunOptions & Required<Pick<RunOptions, "print" | "warn" | "onProgress">> {
    this.lastWrite = performance.now();
    return {
      signal,
      print: (values) =>
        this.write(this.json ? JSON.stringify(jsonOf(values.length === 1 ? values[0] : values)) : printedText(values)),
      warn: (message) => this.write(`warning: ${printable(message)}`, process.stderr),
      onProgress: (progress) => this.showProgress(progress),
    };
  }

  write(text: string, stream: NodeJS.WriteStream = process.stdout): void {
    this.clearProgress();
    stream.write(`${text}\n`);
    this.lastWrite = performance.now();
  }

  report(error: unknown): void {
    this.write(errorText(error), process.stderr);
    if (process.env.FAULTLAB_DEBUG && error instanceof Error) this.write(String(error.stack), process.stderr);
  }

  clearProgress(): void {
    if (this.progressShown) process.stderr.write("\r\x1b[K");
    this.progressShown = false;
  }

  private showProgress(progress: Progress): void {
    if (!process.stderr.isTTY || performance.now() - this.lastWrite < QUIET_MILLISECONDS) return;
    process.stderr.write(`\r${printable(progressText(progress)).slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.progressShown = true;
  }
}
