import type { Budget, Progress } from "../../support/budget.js";
import type { Finding, Goal } from "../decide.js";
import type { Lineup } from "../model/lineup.js";

/** A kind of fault simulation: the suspects among `places` that a sequence detects, each with its cycle (from 0). */
export type Screen = (
  sequence: readonly string[],
  places: readonly number[],
) => Promise<[place: number, cycle: number][]>;

/** The faults of one classification and what is known of each. Every stage of the work takes it further. */
export class Docket {
  readonly findings: readonly Finding[];
  private stillOpen: number[];

  constructor(
    readonly lineup: Lineup,
    readonly goal: Goal,
    readonly budget: Budget,
  ) {
    this.findings = lineup.suspects.map(() => ({ class: "unknown", settled: false }));
    this.stillOpen = [...this.findings.keys()];
  }

  /** The places of the faults that are not settled. */
  get open(): readonly number[] {
    return (this.stillOpen = this.stillOpen.filter((place) => !this.findings[place].settled));
  }

  /** Those of them that may yet turn out to be detectable. */
  get hopeful(): readonly number[] {
    return this.open.filter((place) => this.findings[place].class === "unknown" && !this.findings[place].reason);
  }

  progress(task: string): Progress {
    return { task, done: this.findings.length - this.stillOpen.length, total: this.findings.length };
  }

  /** Settles every fault that `sequence` detects, with as much of it as that takes. Returns how many they are. */
  async tryTest(screen: Screen, sequence: readonly string[]): Promise<number> {
    const { hopeful, goal } = this;
    const hits = hopeful.length === 0 ? [] : await screen(sequence, hopeful);
    const tests = new Map<number, readonly string[]>();
    for (const [place, cycle] of hits) {
      if (!tests.has(cycle)) tests.set(cycle, sequence.slice(0, Math.max(cycle + 1, goal.prefix.length)));
      Object.assign(this.findings[place], {
        class: "detectable",
        test: tests.get(cycle),
        single: goal.single || undefined,
        settled: true,
      });
    }
    return hits.length;
  }
}
