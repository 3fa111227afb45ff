import type { Vectors } from "../../circuit/vectors.js";
import { isEmpty, type Mask, or } from "../../simulate/masks.js";
import { lazy } from "../../support/memo.js";
import type { ConeSimulator } from "./cone-simulator.js";
import { opposed, type Rails, railsOf } from "./rails.js";

/** For a site that is made 0, 1 or unknown: the patterns on which some output then contradicts the observed one. */
export interface Tolerance {
  readonly ifZero: Mask;
  readonly ifOne: Mask;
  /** Part of both others: an unknown value can only hide a contradiction. */
  readonly ifUnknown: Mask;
}

/** The patterns that contradict what was observed if the site has `value`. */
export function contradictions({ ifZero, ifOne, ifUnknown }: Tolerance, [ones, zeros]: Rails): Mask {
  const mask = ifUnknown.slice();
  for (let word = 0; word < mask.length; word++)
    mask[word] |= (ones[word] & ifOne[word]) | (zeros[word] & ifZero[word]);
  return mask;
}

/** What the observed outputs allow each net of a combinational circuit to be, if all else is sound. */
export class Tolerances {
  readonly failing: Mask;
  /** For each output that is ever wrong: where. */
  readonly wrong: Map<number, Mask> = new Map();
  private readonly expected: readonly Rails[];
  private readonly byNet: Map<number, Tolerance> = new Map();

  constructor(
    readonly simulator: ConeSimulator,
    observed: Vectors,
  ) {
    this.expected = Array.from({ length: observed.width }, (_, output) => railsOf(observed, output));
    simulator.netlist.outputs.forEach((net, output) => {
      const wrong = opposed(simulator.value(net), this.expected[output]);
      if (!isEmpty(wrong)) this.wrong.set(output, wrong);
    });
    this.failing = this.failingWith(new Map());
  }

  ofNet(net: number): Tolerance {
    const tolerance = this.byNet.get(net) ?? this.tolerance((value) => this.simulator.force(net, value));
    this.byNet.set(net, tolerance);
    return tolerance;
  }

  ofOutput(output: number): Tolerance {
    return this.tolerance((value) => new Map([[output, value]]));
  }

  /** Most nets are cleared by `ifUnknown` alone, so the other two wait until they are read. */
  private tolerance(outputsWith: (value: Rails) => ReadonlyMap<number, Rails>): Tolerance {
    const [none, all] = this.simulator.logic.zero;
    const values: Rails[] = [
      [none, all],
      [all, none],
      [none, none],
    ];
    const [zero, one, unknown] = values.map((value) => lazy(() => this.failingWith(outputsWith(value))));
    return {
      get ifZero() {
        return zero();
      },
      get ifOne() {
        return one();
      },
      ifUnknown: unknown(),
    };
  }

  private failingWith(changed: ReadonlyMap<number, Rails>): Mask {
    let [failing] = this.simulator.logic.zero;
    for (const [output, wrong] of this.wrong) if (!changed.has(output)) failing = or(failing, wrong);
    for (const [output, value] of changed) failing = or(failing, opposed(value, this.expected[output]));
    return failing;
  }
}
