import type { Sequence } from "../statespace/product-machine.js";
import type { FaultList, SimulateFaults } from "../statespace/search/fault-list.js";
import type { Budget } from "../support/budget.js";

interface Prefix {
  readonly next: Map<string, Prefix>;
}

/** Leaves out each sequence that another begins with. Longest first. */
export function withoutPrefixes(sequences: Iterable<Sequence>): Sequence[] {
  const root: Prefix = { next: new Map() };
  return [...new Set(sequences)]
    .sort((a, b) => b.length - a.length)
    .filter((sequence) => {
      let [at, fresh] = [root, false];
      for (const input of sequence) {
        fresh ||= !at.next.has(input);
        if (fresh) at.next.set(input, { next: new Map() });
        at = at.next.get(input) as Prefix;
      }
      return fresh;
    });
}

/**
 * Few sequences that detect all the detectable faults. Tests are simulated longest first, and one is kept only
 * if its own fault is still undetected. Where the budget ends, the rest are kept as they are.
 */
export async function compactTests(
  { findings }: FaultList,
  simulate: SimulateFaults,
  budget: Budget,
): Promise<Sequence[]> {
  const testOf = (place: number): Sequence => findings[place].test as Sequence;
  let left = [...findings.keys()]
    .filter((place) => findings[place].class === "detectable")
    .sort((a, b) => testOf(a).length - testOf(b).length);
  const kept: Sequence[] = [];
  while (left.length > 1 && !budget.spent) {
    const test = testOf(left.pop() as number);
    const detected = new Set((await simulate(test, left, budget)).map(([place]) => place));
    left = left.filter((place) => !detected.has(place) && testOf(place) !== test);
    kept.push(test);
  }
  return withoutPrefixes([...kept, ...left.map(testOf)]);
}
