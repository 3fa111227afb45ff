import { lowestBit } from "../../support/bits.js";
import { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import { Meter } from "../race.js";
import { laneText, simulateWord, simulationWork, wordOf } from "../words.js";
import type { Safety, System } from "./system.js";

/** 32 runs of a system side by side. */
export class Runs {
  /** By node, in the last cycle. */
  readonly values: Int32Array;
  /** By latch and by input, for the coming cycle. */
  readonly state: Int32Array;
  readonly inputs: Int32Array;
  /** What a cycle costs, for a `Meter`. */
  readonly work: number;
  /** For each input, the lanes in which it is seldom 1, or seldom 0. A reset pin must mostly rest. */
  private readonly lopsided: Int32Array;
  private readonly resting: Int32Array;

  constructor(
    private readonly system: System,
    private readonly random: Random = new Random(),
  ) {
    this.values = new Int32Array(system.aig.size);
    this.state = new Int32Array(system.latches.length);
    this.inputs = new Int32Array(system.inputs.length);
    this.lopsided = this.inputs.slice();
    this.resting = this.inputs.slice();
    this.work = simulationWork(system.aig) + 2 * this.inputs.length + (this.state.length >> 1);
  }

  /** Goes to random initial states, and draws new weights for the inputs. */
  restart(): void {
    const { random } = this;
    this.system.latches.forEach(({ initial }, i) => (this.state[i] = initial === "x" ? random.word() : -initial));
    for (let i = 0; i < this.inputs.length; i++) {
      this.lopsided[i] = (random.word() | 0xff000000) & ~0xf;
      this.resting[i] = random.word();
    }
  }

  drawInputs(): void {
    const { random, inputs, lopsided, resting } = this;
    for (let i = 0; i < inputs.length; i++) {
      const seldom = random.word() & random.word() & random.word() & 0x55555555;
      inputs[i] = resting[i] ^ (random.word() & (~lopsided[i] | seldom));
    }
  }

  /** Applies `inputs` in `state`, and moves on to the next state. Returns the lanes in which `bad` was 1. */
  cycle(): number {
    const { system, values, state, inputs } = this;
    for (let i = 0; i < inputs.length; i++) values[system.inputs[i] >> 1] = inputs[i];
    for (let i = 0; i < state.length; i++) values[system.latches[i].state >> 1] = state[i];
    simulateWord(system.aig, values);
    for (let i = 0; i < state.length; i++) state[i] = wordOf(values, system.latches[i].next);
    return wordOf(values, system.bad);
  }
}

const SHORTEST_RUN = 32;
/** Bounds the length of a trace times its width. */
const MOST_TRACE_BITS = 2 ** 24;

/** The run of that seed, as far as `cycles`, in one lane. */
function replay(system: System, seed: number, lane: number, cycles: number): Safety {
  const runs = new Runs(system, new Random(seed));
  runs.restart();
  const trace = Array.from({ length: cycles }, () => {
    runs.drawInputs();
    return laneText(runs.inputs, lane);
  });
  return { verdict: "unsafe", initial: laneText(runs.state, lane), trace };
}

/** Random runs without end. Half of them are short, a quarter four times as long, and so on. */
export function* simulating(system: System): Steps<Safety> {
  const meter = new Meter();
  for (let seed = 1; ; seed++) {
    const runs = new Runs(system, new Random(seed));
    const length = Math.min(SHORTEST_RUN * (seed & -seed) ** 2, MOST_TRACE_BITS / (16 + system.inputs.length));
    runs.restart();
    for (let cycle = 1; cycle <= length; cycle++) {
      runs.drawInputs();
      const bad = runs.cycle();
      if (bad !== 0) return replay(system, seed, lowestBit(bad), cycle);
      if (meter.add(runs.work)) yield { task: "simulating", done: seed };
    }
  }
}
