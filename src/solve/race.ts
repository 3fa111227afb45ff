import type { Steps } from "../support/steps.js";

/** Counts work in units of about 20 ns, so that steps come out about a millisecond long on no clock but this. */
export class Meter {
  static readonly STEP: number = 50_000;
  private work: number = 0;

  /** Whether a step is now full. */
  add(work: number): boolean {
    this.work += work;
    if (this.work < Meter.STEP) return false;
    this.work = 0;
    return true;
  }
}

/** Gives each attempt a step in turn, until one has a result. One that ends without a result drops out. */
export function* race<Result>(attempts: readonly Steps<Result | undefined>[]): Steps<Result | undefined> {
  const queue = [...attempts];
  for (let attempt = queue.shift(); attempt; attempt = queue.shift()) {
    const step = attempt.next();
    if (step.done && step.value !== undefined) return step.value;
    if (step.done) continue;
    queue.push(attempt);
    yield step.value;
  }
  return undefined;
}

/** In a race, makes `steps` take only one turn in `period`. */
export function* slowed<Result>(period: number, steps: Steps<Result>): Steps<Result> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    for (let turn = 0; turn < period; turn++) yield step.value;
  }
}

/** Counts the steps of several pieces of work against one allowance. */
export class Effort {
  spent: number = 0;

  constructor(private readonly most: number = Infinity) {}

  /** Nothing once the allowance is spent. */
  *on<Result>(steps: Steps<Result>): Steps<Result | undefined> {
    for (; this.spent < this.most; this.spent++) {
      const step = steps.next();
      if (step.done) return step.value;
      yield step.value;
    }
    return undefined;
  }
}

/** Gives up after `most` steps. */
export function atMost<Result>(most: number, steps: Steps<Result>): Steps<Result | undefined> {
  return new Effort(most).on(steps);
}
