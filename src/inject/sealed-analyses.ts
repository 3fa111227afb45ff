// `simulate` and `compare` as the library gives them out: a sealed chip may stand for either circuit.
import type { Circuit } from "../circuit/circuit.js";
import type { SealedChip } from "../circuit/sealed.js";
import { compare as compareCircuits, type CompareOptions, type Comparison } from "../compare/compare.js";
import { simulate as simulateCircuit, type SimulateOptions, type Simulation } from "../simulate/simulate.js";
import { throughSeals } from "./seal.js";

type Against = SimulateOptions["against"];

/** Applies patterns to a circuit or a sealed chip, one a cycle, in three values. */
export async function simulate(
  circuit: Circuit | SealedChip,
  options: Omit<SimulateOptions, "against"> & { readonly against?: Against | SealedChip } = {},
): Promise<Simulation> {
  return throughSeals([circuit, options.against], options, ([own, against]) =>
    simulateCircuit(own as Circuit, { ...options, against: against as Against }),
  );
}

/** Proves that two circuits or sealed chips behave alike, or finds patterns on which they do not. */
export async function compare(
  a: Circuit | SealedChip,
  b: Circuit | SealedChip,
  options: CompareOptions = {},
): Promise<Comparison> {
  return throughSeals([a, b], {}, ([first, second]) => compareCircuits(first as Circuit, second as Circuit, options));
}
