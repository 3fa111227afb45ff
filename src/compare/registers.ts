import type { Circuit } from "../circuit/circuit.js";
import { outputDifferences } from "../solve/lower.js";
import { Ensemble } from "../solve/product.js";
import { withinBudget } from "../solve/steps.js";
import { decideMiter } from "../solve/sweep/decide.js";
import { miterOf } from "../solve/sweep/miter.js";
import type { Budget } from "../support/budget.js";
import type { Pair } from "./finding.js";

const MOST_CONFLICTS = 200_000;

/** For each flip-flop of `b`, its likely twin in `a`: by name if all names are shared, else by position. */
function twins(a: Circuit, b: Circuit): number[] {
  const places = new Map(a.flipflops.map((name, i) => [name, i]));
  const byName = b.flipflops.map((name) => places.get(name) ?? -1);
  return byName.includes(-1) ? [...byName.keys()] : byName;
}

/**
 * Whether the flip-flops pair up so that the starts, the outputs and the next states are all the same. Then each
 * state of one circuit has a twin in the other, which proves equivalence with no reasoning about time.
 */
export async function sameRegisters([first, second]: Pair, budget: Budget): Promise<boolean> {
  const [a, b] = [first.circuit, second.circuit];
  if (a.flipflops.length !== b.flipflops.length) return false;
  const places = twins(a, b);
  if (places.some((place, i) => first.start[place] !== second.start[i])) return false;
  const ensemble = new Ensemble(a, b);
  const { aig } = ensemble;
  const stored = aig.inputs(places.length);
  const inputs = [...ensemble.inputs, ...stored, ...ensemble.counter];
  const ours = ensemble.cycle(a, stored);
  const theirs = ensemble.cycle(
    b,
    places.map((place) => stored[place]),
  );
  const differences = outputDifferences(aig, ours, theirs);
  places.forEach((place, i) => differences.push(aig.xor(ours.next[place], theirs.next[i])));
  const miter = miterOf(aig, inputs, [ours.nets, theirs.nets], differences);
  return (await withinBudget(decideMiter(miter, MOST_CONFLICTS), budget))?.verdict === "equivalent";
}
