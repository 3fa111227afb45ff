import type { Circuit } from "../circuit/circuit.js";
import { wordLogic } from "../circuit/lower.js";
import { laneText, lopsidedWord } from "../solve/words.js";
import { type Algebra, flatten, type Frame, type Stepper, stepper } from "../statespace/reachable/flat-machine.js";
import { lowestBit, popcount } from "../support/bits.js";
import { Random } from "../support/random.js";
import type { Steps } from "../support/steps.js";
import { symptomsOf, type Witness } from "./verdicts.js";

/** Strikes come at the start of these cycles, counted from 0, and are followed for `HORIZON` cycles. */
const STRIKES = [0, 3, 8, 15, 26, 41, 64, 95];
export const HORIZON = 64;
/** An input changes its mix of ones and zeros this often, so that resets and enables also rest for a while. */
const CYCLES_OF_A_MIX = 32;

export interface Sample {
  /** Of the strikes that were tried. */
  readonly silentShare: number;
  /** Witnesses are written out only when asked for. */
  readonly silent?: () => Witness;
  readonly flagged?: () => Witness;
}

/** Strikes 32 random runs from reset at several moments. It finds most harmful upsets, and proves nothing. */
export class Sampler {
  private readonly step: Stepper;
  private readonly run: { inputs: number[]; state: readonly number[]; frame: Frame }[] = [];

  private constructor(circuit: Circuit) {
    this.step = stepper(flatten(circuit));
  }

  static *of(circuit: Circuit): Steps<Sampler> {
    const sampler = new Sampler(circuit);
    const random = new Random();
    let state: readonly number[] = Array.from(circuit.reset, (bit) => -Number(bit));
    let leanings: number[] = [];
    for (let cycle = 0; cycle < Math.max(...STRIKES) + HORIZON; cycle++) {
      if (cycle % CYCLES_OF_A_MIX === 0) leanings = circuit.inputs.map(() => random.word());
      const inputs = leanings.map((leaning) => lopsidedWord(random) ^ leaning);
      const frame = sampler.step(inputs, state);
      sampler.run.push({ inputs, state, frame });
      state = frame.next;
      yield;
    }
    return sampler;
  }

  /** With `thorough` it tries every moment; else it stops at the first that shows something. */
  *sample(set: readonly number[], thorough: boolean): Steps<Sample> {
    let [silentStrikes, strikes] = [0, 0];
    let silent: Sample["silent"];
    let flagged: Sample["flagged"];
    for (const strike of STRIKES) {
      let state = this.run[strike].state.map((word, bit) => (set.includes(bit) ? ~word : word));
      for (let [cycle, undecided] = [strike, -1]; undecided !== 0 && cycle < strike + HORIZON; cycle++) {
        const { inputs, frame: good } = this.run[cycle];
        const struck = this.step(inputs, state);
        const symptoms = symptomsOf(wordLogic as Algebra, good, struck);
        const [unseen, alarmed] = [symptoms.silent & undecided, symptoms.alarm & undecided];
        if (unseen) silent ??= () => this.witness(strike, cycle, lowestBit(unseen));
        if (alarmed) flagged ??= () => this.witness(strike, cycle, lowestBit(alarmed));
        silentStrikes += popcount(unseen);
        state = [...struck.next];
        undecided &= ~unseen & ~alarmed & state.reduce((apart, word, bit) => apart | (word ^ good.next[bit]), 0);
      }
      yield;
      strikes += 32;
      if (!thorough && (silent || flagged)) break;
    }
    return { silentShare: silentStrikes / strikes, silent, flagged };
  }

  private witness(strike: number, last: number, lane: number): Witness {
    const test = this.run.slice(0, last + 1).map(({ inputs }) => laneText(inputs, lane));
    return { state: laneText(this.run[strike].state, lane), cycle: strike + 1, test };
  }
}
