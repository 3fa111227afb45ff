import type { Circuit } from "../circuit/circuit.js";
import type { Budget } from "../support/budget.js";
import type { Steps } from "../support/steps.js";
import { Aig } from "./aig.js";
import { lowerCycle, outputDifferences } from "./lower.js";
import { decideMiter } from "./sweep/decide.js";
import { type Difference, miterOf } from "./sweep/miter.js";

export type { Difference };

export interface DifferenceOptions {
  /** Gives up after about this many conflicts, at the same point on every machine. */
  readonly conflicts?: number;
}

/** A pattern on which two combinational circuits with aligned ports differ. An open output differs from nothing. */
export async function findDifference(
  a: Pick<Circuit, "netlist" | "open">,
  b: Pick<Circuit, "netlist" | "open">,
  budget: Budget,
  { conflicts }: DifferenceOptions = {},
): Promise<Difference> {
  function* search(): Steps<Difference> {
    const aig = new Aig();
    const inputs = aig.inputs(a.netlist.inputCount);
    const first = lowerCycle(aig, a, inputs);
    yield;
    const second = lowerCycle(aig, b, inputs);
    const miter = miterOf(aig, inputs, [first.nets, second.nets], outputDifferences(aig, first, second));
    return yield* decideMiter(miter, conflicts);
  }
  return (await budget.run(search())) ?? { verdict: "unknown" };
}
