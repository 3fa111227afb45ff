import { exactStart } from "../../circuit/start.js";
import { packVectors, unpackVectors } from "../../circuit/vectors.js";
import { traceSteps } from "../../simulate/packed.js";
import { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import { variationOn } from "../guided/variations.js";
import type { Side } from "../model/fault-domain.js";
import type { Engine } from "../product-machine.js";

const [UNIFORM_CYCLES, WEIGHTED_CYCLES, MOST_WEIGHTED_TRIES] = [64, 256, 32];
/** Where three values cannot follow a circuit, it is still likely to have left its transient states by then. */
const CYCLES_TO_SETTLE = 16;

interface Opening {
  readonly inputs: readonly string[];
  readonly unknown: number;
}

/** `prefix`, and as much of `rest` as it takes to leave the fewest flip-flops unknown. */
function* bestPart(good: Side, prefix: readonly string[], rest: readonly string[]): Steps<Opening> {
  const inputs = [...prefix, ...rest];
  const trace = yield* traceSteps(good.circuit, packVectors(inputs, good.graph.inputs), exactStart(good.start[0]));
  const unknowns = unpackVectors(trace.states)
    .slice(prefix.length)
    .map((state) => state.replace(/[01]/g, "").length);
  const unknown = Math.min(...unknowns);
  const length = Math.max(unknowns.indexOf(unknown), unknown > 0 ? CYCLES_TO_SETTLE : 0);
  return { inputs: inputs.slice(0, prefix.length + length), unknown };
}

/** The power-up sequence, and then inputs that leave the good circuit in as few states as can be found. */
export function* openingOf(good: Side, prefix: readonly string[], engine?: Engine): Steps<readonly string[]> {
  const [random, { inputs }] = [new Random(), good.graph];
  const uniform = Array.from({ length: UNIFORM_CYCLES }, () => random.bits(inputs));
  let best = yield* bestPart(good, prefix, uniform);
  if (best.unknown > 0 && engine?.homes) return [...prefix, ...engine.homing];
  for (let tries = 0; tries < MOST_WEIGHTED_TRIES && best.unknown > 0; tries++) {
    const other = yield* bestPart(good, prefix, variationOn([], inputs, WEIGHTED_CYCLES, random));
    if (other.unknown < best.unknown) best = other;
    yield;
  }
  return best.inputs;
}
