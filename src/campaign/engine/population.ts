import type { Steps } from "../../support/steps.js";
import { FLAGGED, LATENT, MASKED, type Outcome, shownIn, SILENT, UNKNOWN } from "../outcome.js";
import { FaultyRun, Group, NEVER } from "./group.js";
import type { Machine } from "./machine.js";

function hashOf({ bits, from, to }: FaultyRun): number {
  let hash = 0;
  for (let at = from; at < to; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ (bits[at] + 1), 0x9e3779b1);
  return hash ^ (hash >>> 15);
}

function sameState(a: FaultyRun, b: FaultyRun): boolean {
  if (a.to - a.from !== b.to - b.from) return false;
  for (let i = 0; i < a.to - a.from; i++) if (a.bits[a.from + i] !== b.bits[b.from + i]) return false;
  return true;
}

/** The faulty circuits that are still followed. One ends when it shows or rejoins the good run; two that meet become one. */
export class Population {
  /** By id: the outcome, or the complement of the id of the run that this one has met. */
  private readonly outcomes: number[] = [];
  private readonly group: Group;
  private runs: FaultyRun[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly grace: number,
  ) {
    this.group = new Group(machine, grace === 0);
  }

  get isEmpty(): boolean {
    return this.runs.length === 0;
  }

  /** The id of a new run. `strikes` are as in `FaultyRun`, and none lies before the next block. */
  add(strikes: number[]): number {
    const id = this.settled(UNKNOWN);
    this.runs.push(new FaultyRun(id, strikes));
    return id;
  }

  /** An id for an outcome that needed no run. */
  settled(outcome: Outcome): number {
    return this.outcomes.push(outcome) - 1;
  }

  outcomeOf(id: number): Outcome {
    const { outcomes } = this;
    let root = id;
    while (outcomes[root] < 0) root = ~outcomes[root];
    for (let next = outcomes[id]; next < 0; next = outcomes[id]) [outcomes[id], id] = [outcomes[root], ~next];
    return outcomes[root];
  }

  /** Takes every run through the block that the machine holds. */
  *advance(first: number, cycles: number): Steps<void> {
    const { runs } = this;
    const size = Math.ceil(runs.length / Math.ceil(runs.length / this.machine.lanes));
    const left: FaultyRun[] = [];
    for (let at = 0; at < runs.length; at += size) {
      const lanes = runs.slice(at, at + size);
      yield* this.group.run(lanes, first, cycles);
      for (const run of lanes) {
        const outcome = (this.outcomes[run.id] = this.verdict(run, first + cycles));
        if (outcome === UNKNOWN) left.push(run);
      }
      yield;
    }
    this.runs = this.merged(left);
  }

  /** After the last cycle. The switches of lasting faults come last among the bits, and are no state of the circuit's. */
  finish(): void {
    for (const { id, bits, from, to, firstWrong } of this.runs) {
      const differs = from < to && bits[from] < this.machine.circuit.flipflops;
      this.outcomes[id] = firstWrong !== NEVER ? shownIn(firstWrong, SILENT) : differs ? LATENT : MASKED;
    }
  }

  /** What is certain before cycle `next`. */
  private verdict({ firstWrong, firstAlarm, from, to, strikes }: FaultyRun, next: number): Outcome {
    const rejoined = from === to && strikes.length === 0;
    if (firstWrong === NEVER) return firstAlarm !== NEVER ? shownIn(firstAlarm, FLAGGED) : rejoined ? MASKED : UNKNOWN;
    if (firstAlarm !== NEVER && firstAlarm <= firstWrong + this.grace) return shownIn(firstWrong, FLAGGED);
    return rejoined || next > firstWrong + this.grace ? shownIn(firstWrong, SILENT) : UNKNOWN;
  }

  /** Runs with the same state have the same future, unless a strike or a late alarm is still to come. */
  private merged(runs: readonly FaultyRun[]): FaultyRun[] {
    const mask = 2 ** Math.ceil(Math.log2(2 * runs.length + 1)) - 1;
    const table = new Array<FaultyRun | undefined>(mask + 1).fill(undefined);
    return runs.filter((run) => {
      if (run.strikes.length > 0 || run.firstWrong !== NEVER) return true;
      for (let slot = hashOf(run) & mask; ; slot = (slot + 1) & mask) {
        const other = (table[slot] ??= run);
        if (other === run) return true;
        if (!sameState(run, other)) continue;
        this.outcomes[run.id] = ~other.id;
        return false;
      }
    });
  }
}
