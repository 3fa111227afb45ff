import { errorText } from "../display/error-text.js";
import { printable } from "../display/inline.js";
import { jsonOf } from "../display/json.js";
import { progressText } from "../display/progress.js";
import { printedText } from "../display/text.js";
import type { RunOptions } from "../language/session.js";
import type { Progress } from "../support/budget.js";

const QUIET_MILLISECONDS = 500;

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
