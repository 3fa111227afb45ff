// Strikes on runs from reset, by the kernels of `campaign`. They find most harmful upsets, and prove nothing.
import { compile } from "../campaign/engine/compile.js";
import { Follower, type GoodRun, recordStates, stateWords, type Strikes } from "../campaign/engine/follow.js";
import { BLOCK, Machine } from "../campaign/engine/machine.js";
import { classOf, firstOf, FLAGGED, RunsBuilder, SILENT } from "../campaign/outcome.js";
import { alarmsOf, type Circuit } from "../circuit/circuit.js";
import { type Vectors, vectorText } from "../circuit/vectors.js";
import { evaluateWords, flatten, gatesBehind } from "../statespace/reachable/flat-machine.js";
import { wordOf } from "../solve/words.js";
import type { Steps } from "../support/steps.js";
import type { UpsetList } from "./upset-list.js";
import type { Witness } from "./verdicts.js";

/** The start of one cycle of a run, counted from 0. */
export interface Moment {
  readonly run: Run;
  readonly cycle: number;
}

/** The good circuit under some patterns, from the reset state or from a moment of another run. */
export interface Run extends Required<GoodRun> {
  readonly from?: Moment;
  /** How many cycles lie between reset and its first. */
  readonly offset: number;
}

const SETS_IN_A_BATCH = 8192;
const WORDS_IN_A_BLOCK = BLOCK / 32;

/** A flip-flop's values in the 32 cycles from `32 * word` on. */
export function stateWord({ states, start }: Run, bit: number, word: number): number {
  return states[
    WORDS_IN_A_BLOCK * (Math.floor(word / WORDS_IN_A_BLOCK) * start.length + bit) + (word % WORDS_IN_A_BLOCK)
  ];
}

export function stateAt({ run, cycle }: Moment): string {
  return Array.from(run.start, (_, bit) => (stateWord(run, bit, cycle >> 5) >>> cycle) & 1).join("");
}

/** The patterns that lead from reset to a moment. */
function leadTo(moment: Moment | undefined): string[] {
  const parts: string[][] = [];
  for (let each = moment; each; each = each.run.from) {
    const { run, cycle } = each;
    parts.push(Array.from({ length: cycle }, (_, i) => vectorText(run.patterns, i)));
  }
  return parts.reverse().flat();
}

/** An upset at the start of the cycle `strike` of a run, which shows in the last of its first `cycles`. */
export function witnessIn(run: Run, strike: number, cycles: number): Witness {
  return {
    state: stateAt({ run, cycle: strike }),
    cycle: run.offset + strike + 1,
    test: leadTo({ run, cycle: cycles }),
  };
}

export class Striker {
  private readonly machine: Machine;

  constructor(
    private readonly circuit: Circuit,
    private readonly upsets: UpsetList,
  ) {
    const alarms = alarmsOf(circuit);
    const outputs = [...circuit.outputs.keys()].filter((place) => !alarms.includes(place));
    this.machine = new Machine(compile({ netlist: circuit.netlist, open: circuit.open, outputs, alarms }));
  }

  *run(patterns: Vectors, from?: Moment): Steps<Run> {
    const start = from ? stateAt(from) : this.circuit.reset;
    const states = new Int32Array(stateWords(start.length, patterns.count));
    yield* recordStates(this.machine, { patterns, start, states });
    return { patterns, start, states, from, offset: from ? from.run.offset + from.cycle : 0 };
  }

  /** Strikes each of `sets` in each of `cycles`, and records what shows. Adds to `silent`, by set, how often it was that. */
  *strike(run: Run, sets: readonly number[], cycles: Int32Array, silent?: Float64Array): Steps<void> {
    const { upsets, machine } = this;
    const strikesOn = (bits: readonly number[]): Strikes | Strikes[] =>
      bits.length === 1
        ? { bit: bits[0], cycles }
        : Array.from(cycles, (cycle) => ({ together: bits.map((bit) => [cycle, bit] as const) }));
    const isQuiet = this.quietCycles(run);
    for (let first = 0; first < sets.length; first += SETS_IN_A_BATCH) {
      const batch = sets.slice(first, first + SETS_IN_A_BATCH);
      const [follower, report] = [
        new Follower(
          machine,
          batch.flatMap((set) => strikesOn(upsets.sets[set])),
          0,
        ),
        new RunsBuilder(),
      ];
      yield* follower.run(run);
      follower.report(report);
      const { lengths, outcomes } = report.build();
      for (let i = 0, at = 0; i < lengths.length; i++) {
        const [kind, shown] = [classOf(outcomes[i]), firstOf(outcomes[i])];
        for (const end = at + lengths[i]; at < end;) {
          const [place, nth] = [Math.floor(at / cycles.length), at % cycles.length];
          const [set, count] = [batch[place], Math.min(end - at, cycles.length - nth)];
          const write = (): Witness => witnessIn(run, cycles[nth + count - 1], shown);
          if (kind === SILENT) upsets.sawSilent(set, run.offset + shown, write);
          if (kind === SILENT && silent) silent[set] += count;
          if (kind === FLAGGED && isQuiet(shown - 1)) upsets.sawAlarm(set, run.offset + shown, write);
          at += count;
        }
      }
    }
  }

  release(): void {
    this.machine.arena.release();
  }

  /** Tells whether the good run raises no alarm in a cycle. A campaign also calls a strike flagged that hides one. */
  private quietCycles(run: Run): (cycle: number) => boolean {
    const { aig, inputs, state, flags } = flatten(this.circuit);
    const known = new Map<number, number>();
    let gates: Int32Array | undefined;
    const raisedIn = (word: number): number => {
      const words = new Int32Array(aig.size);
      inputs.forEach((node, i) => (words[node] = run.patterns.ones[i * run.patterns.words + word]));
      state.forEach((node, bit) => (words[node] = stateWord(run, bit, word)));
      evaluateWords(aig, (gates ??= gatesBehind(aig, flags)), words);
      return flags.reduce((raised, flag) => raised | wordOf(words, flag), 0);
    };
    return (cycle) => {
      if (!known.has(cycle >> 5)) known.set(cycle >> 5, raisedIn(cycle >> 5));
      return (((known.get(cycle >> 5) as number) >>> cycle) & 1) === 0;
    };
  }
}

/** At most `most` of the first `length` cycles, evenly spread. */
export function spreadCycles(length: number, most: number): Int32Array {
  const count = Math.min(length, most);
  return Int32Array.from({ length: count }, (_, i) => Math.floor((i * length) / count));
}
