import { evaluate } from "./gate.js";
import { and, type Mask, not, same } from "../../simulate/masks.js";
import type { Trial } from "./trial.js";

/**
 * What complementing one site does to each pattern. With W the pattern's wrong outputs and S the outputs
 * that the change reaches, both among those whose observed value is known:
 */
export interface Effect {
  /** S = W, and the pattern fails: the change explains it. */
  readonly cures: Mask;
  /** S holds a wrong output. */
  readonly helps: Mask;
  /** S holds a right output. */
  readonly hurts: Mask;
}

function restricted({ cures, helps, hurts }: Effect, patterns: Mask): Effect {
  return { cures: and(cures, patterns), helps: and(helps, patterns), hurts: and(hurts, patterns) };
}

/** The effects of a trial's sites, each computed when it is first asked for. */
export class Effects {
  private readonly byNet: Map<number, Effect> = new Map();
  /** The trial's values, but for the cone that is being complemented. */
  private readonly values: Mask[];
  /** By place in the order; all 0 between calls. */
  private readonly stale: number[];

  constructor(readonly trial: Trial) {
    this.values = trial.values.slice();
    this.stale = trial.wiring.position.slice().fill(0);
  }

  /** Only a net with several branches is simulated; one with a single branch has the effect of that pin. */
  ofNet(net: number): Effect {
    const { readers, ports, drivers } = this.trial.wiring;
    const chain: number[] = [];
    for (; !this.byNet.has(net) && readers[net].length === 1 && ports[net].length === 0; net = readers[net][0])
      chain.push(net);
    let effect = this.byNet.get(net) ?? this.simulate(net);
    this.byNet.set(net, effect);
    for (const link of chain.reverse()) {
      const [sink] = readers[link];
      effect = restricted(effect, this.trial.passing(sink, drivers[sink].indexOf(link)));
      this.byNet.set(link, effect);
    }
    return effect;
  }

  ofPin(net: number, pin: number): Effect {
    return restricted(this.ofNet(net), this.trial.passing(net, pin));
  }

  ofOutput(output: number): Effect {
    const net = this.trial.wiring.outputs[output];
    const complement = not(this.trial.values[net]);
    return this.effectAt([output], (other) => (other === output ? complement : undefined));
  }

  private simulate(root: number): Effect {
    const { trial, values, stale } = this;
    const { order, position, readers, ports, drivers, outputs } = trial.wiring;
    const [changed, reached]: number[][] = [[], []];
    stale[position[root]] = 1;
    for (let at = position[root], last = at; at <= last; at++) {
      if (stale[at] === 0) continue;
      stale[at] = 0;
      const net = order[at];
      const value =
        net === root ? not(values[net]) : evaluate(trial.gates[net], drivers[net], values, trial.sample.zeros);
      if (same(value, values[net])) continue;
      values[net] = value;
      changed.push(net);
      for (const output of ports[net]) reached.push(output);
      for (const reader of readers[net]) {
        stale[position[reader]] = 1;
        last = Math.max(last, position[reader]);
      }
    }
    const effect = this.effectAt(reached, (output) => values[outputs[output]]);
    for (const net of changed) values[net] = trial.values[net];
    return effect;
  }

  /** `after` gives the new value of each output in `reached`; for the others, the old one or nothing. */
  private effectAt(reached: readonly number[], after: (output: number) => Mask | undefined): Effect {
    const { sample, values, wiring, wrong, wrongOutputs, failing } = this.trial;
    const [cures, helps, hurts] = [failing.slice(), sample.zeros.slice(), sample.zeros.slice()];
    for (const output of reached) {
      const before = values[wiring.outputs[output]];
      const now = after(output) ?? before;
      for (let word = 0; word < cures.length; word++) {
        const moved = (before[word] ^ now[word]) & sample.known[output][word];
        helps[word] |= moved & wrong[output][word];
        hurts[word] |= moved & ~wrong[output][word];
      }
    }
    for (const output of wrongOutputs) {
      const before = values[wiring.outputs[output]];
      const now = after(output) ?? before;
      for (let word = 0; word < cures.length; word++)
        cures[word] &= ~(hurts[word] | (wrong[output][word] & ~(before[word] ^ now[word])));
    }
    return { cures, helps, hurts };
  }
}
