import type { Circuit } from "../circuit/circuit.js";
import { isTransient } from "../circuit/fault.js";
import { exactStart, speltState } from "../circuit/start.js";
import { productMachine } from "../solve/product.js";
import { proveSafety, type SafetyResult } from "../solve/safety/prove.js";
import type { Budget } from "../support/budget.js";
import { EQUIVALENT, type Finding, type Pair, UNDECIDED } from "./finding.js";
import { foreignResponse } from "./foreign-response.js";
import { sameRegisters } from "./registers.js";
import { listedStarts, namedStarts } from "./start-states.js";
import { proveSubsetMiter } from "./subset-miter.js";
import { threeValuedProduct } from "./three-valued.js";

/** Steps for an attempt that may settle the question early, but need not. */
const SHORTCUT_EFFORT = 1000;
/** In start states times nets. */
const MOST_COPIED_NETS = 500_000;

function findingOf(result: SafetyResult): Finding {
  if (result.verdict === "unsafe") return { verdict: "different", counterexample: result.trace };
  return result.verdict === "safe" ? EQUIVALENT : UNDECIDED;
}

const hasUpsets = ({ faults }: Circuit): boolean => faults.some(isTransient);

/** Whether one `side` can give a response that the other cannot, decided exactly. */
async function foreignResponseOf(pair: Pair, side: number, budget: Budget): Promise<Finding> {
  const [own, other] = [pair[side], pair[1 - side]];
  // The classifier knows no upsets, and reads open outputs as 0, so it may find a difference that is none.
  if (!pair.some(({ circuit }) => hasUpsets(circuit))) {
    const starts = { a: exactStart(other.start), b: exactStart(own.start) };
    const found = await foreignResponse(other.circuit, own.circuit, starts, budget);
    if (found.verdict !== "found") return found.verdict === "none" ? EQUIVALENT : UNDECIDED;
    if (found.states.length > 0 && !pair.some(({ circuit }) => circuit.open)) {
      const state = speltState(own.circuit, found.states[0]).replaceAll("x", "0");
      return { verdict: "different", counterexample: found.test, witnessState: { side, state } };
    }
  }
  const otherStarts = listedStarts(other, pair, MOST_COPIED_NETS / other.circuit.netlist.names.length);
  return otherStarts ? proveSubsetMiter(pair, side, otherStarts, budget) : UNDECIDED;
}

/** Equivalent means that neither side can give a response that the other cannot. */
async function compareResponses(pair: Pair, budget: Budget): Promise<Finding> {
  // One side has one response to each sequence, so every state of the other must give just that.
  const known = pair.findIndex(({ start }) => !start.includes("x"));
  if (known >= 0) return proveSubsetMiter(pair, 1 - known, [pair[known].start], budget);
  const anyTwoStates = await proveSubsetMiter(pair, 0, [pair[1].start], budget, { effort: SHORTCUT_EFFORT });
  if (anyTwoStates.verdict === "equivalent") return EQUIVALENT;
  const first = await foreignResponseOf(pair, 1, budget);
  if (first.verdict === "different") return first;
  const second = await foreignResponseOf(pair, 0, budget);
  return second.verdict === "equivalent" ? first : second;
}

/** A difference that shows in three values is the plainest, and in a large circuit the only kind within reach. */
async function compareFromUnknown(pair: Pair, budget: Budget): Promise<Finding> {
  const threeValued = threeValuedProduct(pair);
  const quick = await proveSafety(threeValued, budget, { effort: SHORTCUT_EFFORT });
  if (quick.verdict === "unsafe") return findingOf(quick);
  const exact = await compareResponses(pair, budget);
  if (exact.verdict !== "unknown" || quick.verdict === "safe") return exact;
  const patient = await proveSafety(threeValued, budget);
  return patient.verdict === "unsafe" ? findingOf(patient) : UNDECIDED;
}

export async function compareSequential(pair: Pair, budget: Budget): Promise<Finding> {
  const [a, b] = pair;
  const known = !(a.start + b.start).includes("x");
  const sameStarts = known || String(namedStarts(a, pair)?.sort()) === String(namedStarts(b, pair)?.sort());
  if (sameStarts && (await sameRegisters(pair, budget))) return EQUIVALENT;
  if (!known) return compareFromUnknown(pair, budget);
  return findingOf(await proveSafety(productMachine(a.circuit, b.circuit, a.start, b.start), budget));
}
