import { InputError, Interrupted } from "./errors.js";
import type { Progress, Step, Steps } from "./steps.js";

export type { Progress };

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
const MILLISECONDS_OF_GRACE = 400;

/**
 * The one place that checks time and interruption. Analyses share the caller's thread, so it yields to the event
 * loop between their steps: only then can a signal or a heartbeat arrive.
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

  /** A part of this budget for one stage of the work. */
  within(seconds: number): Budget {
    return new Budget(this.options, Math.min(this.deadline, performance.now() + seconds * 1000), this.clock);
  }

  /** This budget and a moment more, for the work without which a short one would give no result at all. */
  withGrace(): Budget {
    return new Budget(this.options, this.deadline + MILLISECONDS_OF_GRACE, this.clock);
  }

  /** The same budget for a part of larger work, whose progress is reported in place of the part's own. */
  reportingAs(progress: () => Progress): Budget {
    const onProgress = (): void => this.options.onProgress?.(progress());
    return new Budget({ ...this.options, onProgress }, this.deadline, this.clock);
  }

  /** Runs `steps`, and gives nothing if the budget ends first. `progress` replaces their own reports. */
  run<Result>(steps: Steps<Result>, progress?: Progress): Promise<Result | undefined> {
    return this.drive(steps, this.deadline, progress);
  }

  /** Runs `steps` to their end, however long that takes. Only an interrupt stops them. */
  finish<Result>(steps: Steps<Result>, progress?: Progress): Promise<Result> {
    return this.drive(steps, Infinity, progress) as Promise<Result>;
  }

  private async drive<Result>(steps: Steps<Result>, end: number, progress?: Progress): Promise<Result | undefined> {
    const { clock, options } = this;
    for (let step: Step = undefined; ;) {
      if (step instanceof Promise) await step;
      else {
        const now = performance.now();
        if (now - clock.lastPause >= MILLISECONDS_BETWEEN_PAUSES) {
          const report = progress ?? step;
          if (report) options.onProgress?.(report);
          await new Promise((resolve) => setTimeout(resolve, 0));
          clock.lastPause = performance.now();
        }
        if (options.signal?.aborted) throw new Interrupted();
        if (now >= end) return undefined;
      }
      const next = steps.next();
      if (next.done) return next.value;
      step = next.value;
    }
  }
}
