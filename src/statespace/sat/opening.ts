import { Random } from "../../support/random.js";
import { exactStart } from "../../circuit/start.js";
import { packVectors, unpackVectors } from "../../circuit/vectors.js";
import { traceSteps } from "../../simulate/packed.js";
import type { Steps } from "../../support/steps.js";
import type { Side } from "../model/fault-domain.js";
import type { Engine } from "../product-machine.js";

const MOST_CYCLES = 64;
/** Where three values cannot follow a circuit, it is still likely to have left its transient states by then. */
const CYCLES_TO_SETTLE = 16;

/** The power-up sequence, and then inputs that leave the good circuit in as few states as can be found. */
export function* openingOf(good: Side, prefix: readonly string[], engine?: Engine): Steps<readonly string[]> {
  const random = new Random();
  const inputs = [...prefix, ...Array.from({ length: MOST_CYCLES + 1 }, () => random.bits(good.graph.inputs))];
  const trace = yield* traceSteps(good.circuit, packVectors(inputs, good.graph.inputs), exactStart(good.start[0]));
  const unknowns = unpackVectors(trace.states)
    .slice(prefix.length)
    .map((state) => state.replace(/[01]/g, "").length);
  const fewest = Math.min(...unknowns);
  if (fewest > 0 && engine?.homes) return [...prefix, ...engine.homing];
  return inputs.slice(0, prefix.length + Math.max(unknowns.indexOf(fewest), fewest > 0 ? CYCLES_TO_SETTLE : 0));
}
