import { productMachine } from "../../solve/product.js";
import { atMost } from "../../solve/race.js";
import { decidingSafety } from "../../solve/safety/prove.js";
import type { Steps } from "../../support/steps.js";
import { circuitOf, type Mutant, type Side, startsAnywhere } from "../model/fault-domain.js";
import type { PartialTest, Redundancy } from "../product-machine.js";
import { proposePartialTest, twinSystem } from "./unrolled.js";

/** Unrollings longer than this are too large. */
const LONGEST_PARTIAL_TEST = 12;
const EFFORT_A_PROPOSAL = 4;
const MOST_PROPOSALS = 64;
/** More than this only helps the model checker. */
export const EFFORT_FOR_ALL_PROPOSALS = EFFORT_A_PROPOSAL * MOST_PROPOSALS;

type Outcome = PartialTest | Redundancy | undefined;

function* fromOneState(good: Side, mutant: Mutant, effort: number): Steps<Outcome> {
  if (!mutant.start[0].includes("x")) return "all states equivalent";
  const system = productMachine(good.circuit, circuitOf(mutant), good.start[0], mutant.start[0]);
  const result = yield* atMost(effort, decidingSafety(system));
  if (result?.verdict === "unsafe") return { inputs: result.trace, state: result.initial.slice(good.graph.flipflops) };
  return result && "all states equivalent";
}

function* fromAnyState(good: Side, mutant: Mutant, prefix: readonly string[], effort: number): Steps<Outcome> {
  const [ours, theirs] = [good.circuit.netlist, circuitOf(mutant).netlist];
  if (!startsAnywhere(good) || !startsAnywhere(mutant) || theirs.flipflopCount !== ours.flipflopCount) return undefined;
  const result = yield* atMost(effort, decidingSafety(twinSystem(ours, theirs)));
  if (result?.verdict !== "unsafe") return result && "all states equivalent";
  const length = Math.max(0, result.trace.length + 2 - prefix.length);
  if (length + prefix.length > LONGEST_PARTIAL_TEST) return undefined;
  return yield* proposePartialTest(ours, theirs, prefix, length, Math.min(MOST_PROPOSALS, effort / EFFORT_A_PROPOSAL));
}

/** For an undetectable fault: a short partial test, or a proof that its states are equivalent. It never guesses. */
export function partialTestBySat(
  good: Side,
  mutant: Mutant,
  prefix: readonly string[],
  effort: number,
): Steps<Outcome> {
  // A good circuit without flip-flops has one state, and may still have a power-up sequence.
  const oneState = !good.start[0].includes("x") && prefix.length === 0;
  return oneState ? fromOneState(good, mutant, effort) : fromAnyState(good, mutant, prefix, effort);
}
