import type { Steps } from "../support/steps.js";
import type { Exposure } from "./grade/grader.js";
import { type Side, startsAnywhere, stateCount, type Mutant } from "./model/fault-domain.js";
import {
  type ProductMachine,
  type Engine,
  inputsOf,
  type PartialTest,
  type Redundancy,
  type SearchNode,
} from "./product-machine.js";
import { withinSteps } from "./step-limit.js";

export type FaultClass = "detectable" | "partial" | "redundant" | "unknown";

/** What is known of one fault. It is filled in as the work goes, so a spent budget keeps what was found. */
export interface Finding {
  class: FaultClass;
  reason?: Redundancy | "undetectable";
  test?: readonly string[];
  /** Where a partial test works. */
  exposure?: Exposure;
  /** Whether `test` works under a single observation time; false if it is proved that no sequence does. */
  single?: boolean;
  /** For a fault that only the power-up sequence hides: a partial test that does not begin with it. */
  freeTest?: readonly string[];
  /** Nothing more is wanted. */
  settled: boolean;
}

export function partialFinding({ inputs, state }: PartialTest): Finding {
  return {
    class: "partial",
    reason: undefined,
    test: inputs,
    exposure: state === undefined ? undefined : { cubes: [state] },
    settled: true,
  };
}

export interface Goal {
  /** The power-up sequence. */
  readonly prefix: readonly string[];
  /** Tests should work under a single observation time. */
  readonly single: boolean;
  /** Worth a search for the shortest test. */
  readonly shortest: boolean;
}

const STEPS_FOR_SHORTEST_TEST = 100_000;

/** Breadth first over sets of pairs. `step` gives the next set, `true` at the goal, or nothing at a dead end. */
function* shortestSequence<Pairs>(
  product: ProductMachine<Pairs>,
  start: Pairs,
  step: (pairs: Pairs, input: string) => Steps<{ pairs: Pairs } | true | undefined>,
): Steps<string[] | "none"> {
  const queue: (SearchNode & { pairs: Pairs })[] = [{ pairs: start }];
  const seen = new Set([product.key(start)]);
  for (const from of queue) {
    for (const input of yield* product.choices(from.pairs)) {
      const next = yield* step(from.pairs, input);
      if (next === true) return inputsOf({ from, input });
      if (!next || seen.size === seen.add(product.key(next.pairs)).size) continue;
      queue.push({ from, input, pairs: next.pairs });
    }
  }
  return "none";
}

function shortestTest<Pairs>(product: ProductMachine<Pairs>, start: Pairs): Steps<string[] | "none"> {
  return shortestSequence(product, start, function* (pairs, input) {
    const left = yield* product.survivors(pairs, [input]);
    if ("length" in left) return true;
    return (yield* product.separation(left.pairs)) ? left : undefined;
  });
}

/** The proof of Theorem 4: tells the pairs apart one after another. Nothing if it comes to an equivalent pair. */
function* greedyTest<Pairs>(
  product: ProductMachine<Pairs>,
  pairs: Pairs,
  opening: readonly string[],
): Steps<string[] | undefined> {
  let test: string[] = [];
  for (let inputs: readonly string[] | undefined = opening; inputs; inputs = yield* product.separation(pairs)) {
    const left: { pairs: Pairs } | { length: number } = yield* product.survivors(pairs, inputs);
    if ("length" in left) return test.concat(inputs.slice(0, left.length));
    [test, pairs] = [test.concat(inputs), left.pairs];
  }
  return undefined;
}

/**
 * `conclusive`: the pairs are all there are, or just one, so meeting an equivalent pair proves that there is no test.
 * Otherwise a careless sequence may have led there, and only the full search can tell.
 */
function* findTest(
  engine: Engine,
  product: ProductMachine,
  goal: Goal,
  conclusive: boolean,
  opening: readonly string[],
): Steps<string[] | undefined> {
  if (product.plainlyEquivalent(product.start)) return undefined;
  const left = yield* product.survivors(product.start, goal.prefix);
  if ("length" in left) return [...goal.prefix];
  let test = yield* greedyTest(product, left.pairs, opening);
  if (!test && (conclusive || !(yield* product.separation(left.pairs)))) return undefined;
  if (!test || goal.shortest) {
    const shortest = yield* test
      ? withinSteps(engine.bdd, STEPS_FOR_SHORTEST_TEST, shortestTest(product, left.pairs))
      : shortestTest(product, left.pairs);
    if (shortest === "none") return undefined;
    test = shortest ?? test;
  }
  return test && [...goal.prefix, ...test];
}

/** A test under a single observation time that begins with `opening`, of which at least `least` inputs are kept. */
function* singleTest(product: ProductMachine, opening: readonly string[], least: number): Steps<string[] | "none"> {
  let pairs = product.start;
  for (let cycle = 0; cycle < opening.length; cycle++) {
    if (product.showsAtOnce(pairs, opening[cycle])) return opening.slice(0, Math.max(least, cycle + 1));
    pairs = yield* product.moved(pairs, opening[cycle]);
  }
  const rest = yield* shortestSequence(product, pairs, function* (from, input) {
    return product.showsAtOnce(from, input) || { pairs: yield* product.moved(from, input) };
  });
  return rest === "none" ? rest : [...opening, ...rest];
}

function* preferSingle(
  engine: Engine,
  product: ProductMachine,
  goal: Goal,
  finding: Finding,
  anywhere: boolean,
): Steps<void> {
  const { prefix } = goal;
  const shortest = goal.shortest
    ? yield* withinSteps(engine.bdd, STEPS_FOR_SHORTEST_TEST, singleTest(product, prefix, prefix.length))
    : undefined;
  // From all states, any opening only leaves fewer, so the test in hand is a safe place to go on from.
  let test = shortest ?? (yield* singleTest(product, finding.test ?? [], prefix.length));
  if (test === "none" && !shortest && !anywhere) test = yield* singleTest(product, prefix, prefix.length);
  Object.assign(finding, test === "none" ? { single: false } : { single: true, test });
}

/** Settles one fault exactly, going on from whatever `finding` already holds. */
export function* decide(engine: Engine, good: Side, mutant: Mutant, goal: Goal, finding: Finding): Steps<void> {
  const product = yield* engine.productWith(mutant);
  const anywhere = startsAnywhere(good) && startsAnywhere(mutant);
  const onePair = stateCount(good) === 1 && stateCount(mutant) === 1;
  const redundant = (reason: Redundancy): Partial<Finding> => ({ class: "redundant", reason });

  if (product.sameLogic && good.start.join() === mutant.start.join())
    Object.assign(finding, redundant("combinational"));
  if (finding.class === "unknown" && !finding.reason) {
    const test = yield* findTest(engine, product, goal, anywhere || onePair, anywhere ? engine.homing : []);
    Object.assign(
      finding,
      test ? { class: "detectable", test } : onePair ? redundant("all states equivalent") : { reason: "undetectable" },
    );
  }
  if (finding.class === "unknown") {
    const found = yield* product.partialTest(goal.prefix);
    Object.assign(finding, typeof found === "string" ? redundant(found) : partialFinding(found));
  }
  if (finding.class === "detectable" && goal.single) yield* preferSingle(engine, product, goal, finding, anywhere);
  if (finding.reason === "search exhausted" && goal.prefix.length > 0) {
    const test = yield* product.partialTest([]);
    if (typeof test !== "string") finding.freeTest = test.inputs;
  }
  finding.settled = true;
}
