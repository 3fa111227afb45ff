import type { Circuit } from "../circuit/circuit.js";
import { outputDifferences } from "../solve/lower.js";
import { ProductBuilder } from "../solve/product.js";
import { decideMiter } from "../solve/sweep/decide.js";
import { miterOf } from "../solve/sweep/miter.js";
import type { Budget } from "../support/budget.js";
import type { Pair } from "./finding.js";

const MOST_CONFLICTS = 200_000;
const NO_TWIN = -1;

/** For each flip-flop of `b`, its likely twin in `a`: by name, or by position where only the counts agree. */
function twins(a: Circuit, b: Circuit): number[] {
  const places = new Map(a.flipflops.map((name, i) => [name, i]));
  const byName = b.flipflops.map((name) => places.get(name) ?? NO_TWIN);
  return byName.includes(NO_TWIN) && byName.length === places.size ? [...byName.keys()] : byName;
}

/**
 * Whether flip-flops pair up so that their starts, their next values and the outputs are all the same, whatever
 * the unpaired ones hold. Then each state has a twin in the other circuit, which needs no reasoning about time.
 */
export async function sameRegisters([first, second]: Pair, budget: Budget): Promise<boolean> {
  const [a, b] = [first.circuit, second.circuit];
  const places = twins(a, b).map((place, i) => (first.start[place] === second.start[i] ? place : NO_TWIN));
  const product = new ProductBuilder(a, b);
  const { aig } = product;
  const [stored, unpaired] = [aig.inputs(a.flipflops.length), aig.inputs(places.length)];
  const ours = product.cycle(a, stored);
  const theirs = product.cycle(
    b,
    places.map((place, i) => (place === NO_TWIN ? unpaired[i] : stored[place])),
  );
  const differences = outputDifferences(aig, ours, theirs);
  places.forEach((place, i) => place !== NO_TWIN && differences.push(aig.xor(ours.next[place], theirs.next[i])));
  const inputs = [...product.inputs, ...stored, ...unpaired, ...product.counter];
  const miter = miterOf(aig, inputs, [ours.nets, theirs.nets], differences);
  return (await budget.run(decideMiter(miter, MOST_CONFLICTS)))?.verdict === "equivalent";
}
