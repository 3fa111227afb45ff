import { InputError, Interrupted } from "./errors.js";

export interface Progress {
  /** What is being done, in a few words. */
  readonly task: string;
  readonly done: number;
  readonly total?: number;
}

/** What every analysis takes. */
export interface AnalysisOptions {
  /** Seconds for the whole call. What it cuts off is reported as unknown. */
  readonly budget?: number;
  /** Stops the call, which then rejects with `Interrupted`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** The most threads to use. Results do not depend on it. */
  readonly threads?: number;
}

const DEFAULT_BUDGET_SECONDS = 60;
const MILLISECONDS_BETWEEN_PAUSES = 100;

/**
 * The one place that checks time and interruption. Analyses share the caller's thread, so a long loop
 * must `await budget.pause()` several times a second: only then can a signal or a heartbeat arrive.
 */
export class Budget {
  private constructor(
    readonly options: AnalysisOptions,
    private readonly deadline: number,
    private readonly clock: { lastPause: number },
  ) {}

  static of(options: AnalysisOptions = {}, defaultSeconds: number = DEFAULT_BUDGET_SECONDS): Budget {
    const seconds = options.budget ?? defaultSeconds;
    if (!(seconds >= 0)) throw new InputError(`a budget is a number of seconds, not ${seconds}`, { subject: "budget" });
    const now = performance.now();
    return new Budget(options, now + seconds * 1000, { lastPause: now });
  }

  get spent(): boolean {
    return performance.now() >= this.deadline;
  }

  get secondsLeft(): number {
    return Math.max(0, this.deadline - performance.now()) / 1000;
  }

  /** Whether `pause` would yield; lets a hot loop skip the `await`. */
  get pauseDue(): boolean {
    return performance.now() - this.clock.lastPause >= MILLISECONDS_BETWEEN_PAUSES;
  }

  /** A part of this budget for one stage of the work. */
  within(seconds: number): Budget {
    return new Budget(this.options, Math.min(this.deadline, performance.now() + seconds * 1000), this.clock);
  }

  /** Reports progress and yields to the event loop when that is due; throws `Interrupted` after an abort. */
  async pause(progress?: Progress): Promise<void> {
    if (this.pauseDue) {
      if (progress) this.options.onProgress?.(progress);
      await new Promise((resolve) => setTimeout(resolve, 0));
      this.clock.lastPause = performance.now();
    }
    if (this.options.signal?.aborted) throw new Interrupted();
  }
}
