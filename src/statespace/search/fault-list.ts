import type { Budget, Progress } from "../../support/budget.js";
import type { Finding, Goal } from "../decide.js";
import type { FaultDomain } from "../model/fault-domain.js";

/** A mutant that a sequence detects, and in which cycle (from 0). */
export type Hit = [place: number, cycle: number];

/** A kind of fault simulation, on the mutants at `places`. */
export type SimulateFaults = (sequence: readonly string[], places: readonly number[], budget: Budget) => Promise<Hit[]>;

/** The faults of one classification and what is known of each. Every stage of the work takes it further. */
export class FaultList {
  readonly findings: readonly Finding[];
  private stillOpen: number[];

  constructor(
    readonly domain: FaultDomain,
    readonly goal: Goal,
    readonly budget: Budget,
  ) {
    this.findings = domain.mutants.map((mutant) =>
      mutant === domain.good
        ? { class: "redundant", reason: "combinational", settled: true }
        : { class: "unknown", settled: false },
    );
    this.stillOpen = [...this.findings.keys()];
  }

  /** The places of the faults that are not settled. */
  get open(): readonly number[] {
    return (this.stillOpen = this.stillOpen.filter((place) => !this.findings[place].settled));
  }

  /** Those of them that may yet turn out to be detectable. */
  get undecided(): readonly number[] {
    return this.open.filter((place) => this.findings[place].class === "unknown" && !this.findings[place].reason);
  }

  progress(): Progress {
    const total = this.findings.length;
    return {
      task: this.stillOpen.length > 0 ? "classifying faults" : "compacting tests",
      done: total - this.stillOpen.length,
      total,
    };
  }

  /** Settles every fault that `sequence` detects, with as much of it as that takes. Returns how many they are. */
  async tryTest(
    simulate: SimulateFaults,
    sequence: readonly string[],
    places: readonly number[] = this.undecided,
  ): Promise<number> {
    const { goal } = this;
    const hits = places.length === 0 ? [] : await simulate(sequence, places, this.budget);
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
