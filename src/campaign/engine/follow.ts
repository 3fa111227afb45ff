import type { Vectors } from "../../circuit/vectors.js";
import { LANE_WORDS } from "../../simulate/wasm/values.js";
import type { Steps } from "../../support/steps.js";
import type { RunsBuilder } from "../outcome.js";
import { BLOCK, type Machine } from "./machine.js";
import { Population } from "./population.js";
import { Screening, Series } from "./series.js";

const SERIES_IN_A_STEP = 32;

/** The good circuit's run, in two values. */
export interface GoodRun {
  readonly patterns: Vectors;
  readonly start: string;
  /** Block after block, as `Machine.load` takes them. Without them, each batch of strikes simulates the run again. */
  readonly states?: Int32Array;
}

/** Upsets of one bit, each on its own, in ascending cycles; or one multiple upset, as pairs of a cycle and a bit. */
export type Strikes =
  | { readonly bit: number; readonly cycles: Int32Array }
  | { readonly together: readonly (readonly [cycle: number, bit: number])[] };

export const stateWords = (flipflops: number, cycles: number): number =>
  LANE_WORDS * flipflops * Math.ceil(cycles / BLOCK);

function statesIn(states: Int32Array, block: number, flipflops: number): Int32Array {
  return states.subarray(LANE_WORDS * flipflops * block, LANE_WORDS * flipflops * (block + 1));
}

/** Fills the run's `states`. */
export function* recordStates(machine: Machine, { patterns, start, states }: Required<GoodRun>): Steps<void> {
  const state = Uint8Array.from(start, Number);
  for (let block = 0; BLOCK * block < patterns.count; block++) {
    yield { task: "simulating the workload", done: BLOCK * block, total: patterns.count };
    yield* machine.simulate(patterns, block, state, statesIn(states, block, state.length));
  }
}

/** Follows a batch of strikes through the workload. */
export class Follower {
  private readonly population: Population;
  /** A series, or the id of a multiple upset. */
  private readonly tracks: readonly (Series | number)[];
  private finished: boolean = false;

  constructor(
    private readonly machine: Machine,
    strikes: readonly Strikes[],
    private readonly grace: number,
  ) {
    this.population = new Population(machine, grace);
    this.tracks = strikes.map((some) =>
      "bit" in some
        ? new Series(some.bit, some.cycles)
        : this.population.add(some.together.toSorted((a, b) => b[0] - a[0]).flat()),
    );
  }

  *run({ patterns, start, states }: GoodRun): Steps<void> {
    const { machine, population } = this;
    const [screening, state] = [new Screening(machine, this.grace), Uint8Array.from(start, Number)];
    let open = this.tracks.filter((track) => typeof track !== "number");
    for (let block = 0; BLOCK * block < patterns.count && !(open.length === 0 && population.isEmpty); block++) {
      const first = BLOCK * block;
      const length = Math.min(BLOCK, patterns.count - first);
      const waiting = open.filter((series) => series.waitingSince < first + length);
      if (!states) yield* machine.simulate(patterns, block, state);
      else if (waiting.length > 0 || !population.isEmpty)
        machine.load(patterns, block, statesIn(states, block, state.length));
      for (let i = 0; i < waiting.length; i++) {
        waiting[i].advance(screening, population, first, length);
        if (i % SERIES_IN_A_STEP === 0) yield;
      }
      yield* population.advance(first, length);
      open = open.filter((series) => series.waitingSince < Infinity);
    }
    population.finish();
    this.finished = true;
  }

  /** The outcome of each strike in order, as far as `run` has come. */
  report(into: RunsBuilder): void {
    const { population } = this;
    for (const track of this.tracks) {
      if (typeof track === "number") into.add(1, population.outcomeOf(track));
      else track.report(population, into, this.finished ? this.machine.circuit.flipflops : undefined);
    }
  }
}
