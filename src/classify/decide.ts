import { type Duel, type Engine, inputsOf, type PartialTest, type Redundancy, type Trail } from "./duel.js";
import type { Exposure } from "./grade/grader.js";
import { type Side, startsAnywhere, stateCount, type Suspect } from "./model/lineup.js";
import { rationed, type Work } from "./work.js";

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
  duel: Duel<Pairs>,
  start: Pairs,
  step: (pairs: Pairs, input: string) => Work<{ pairs: Pairs } | true | undefined>,
): Work<string[] | "none"> {
  const queue: (Trail & { pairs: Pairs })[] = [{ pairs: start }];
  const seen = new Set([duel.key(start)]);
  for (const from of queue) {
    for (const input of yield* duel.choices(from.pairs)) {
      const next = yield* step(from.pairs, input);
      if (next === true) return inputsOf({ from, input });
      if (!next || seen.size === seen.add(duel.key(next.pairs)).size) continue;
      queue.push({ from, input, pairs: next.pairs });
    }
  }
  return "none";
}

function shortestTest<Pairs>(duel: Duel<Pairs>, start: Pairs): Work<string[] | "none"> {
  return shortestSequence(duel, start, function* (pairs, input) {
    const left = yield* duel.survivors(pairs, [input]);
    if ("length" in left) return true;
    return (yield* duel.separation(left.pairs)) ? left : undefined;
  });
}

/** The proof of Theorem 4: tells the pairs apart one after another. Nothing if it comes to an equivalent pair. */
function* greedyTest<Pairs>(duel: Duel<Pairs>, pairs: Pairs, opening: readonly string[]): Work<string[] | undefined> {
  let test: string[] = [];
  for (let inputs: readonly string[] | undefined = opening; inputs; inputs = yield* duel.separation(pairs)) {
    const left: { pairs: Pairs } | { length: number } = yield* duel.survivors(pairs, inputs);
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
  duel: Duel,
  goal: Goal,
  conclusive: boolean,
  opening: readonly string[],
): Work<string[] | undefined> {
  if (duel.plainlyEquivalent(duel.start)) return undefined;
  const left = yield* duel.survivors(duel.start, goal.prefix);
  if ("length" in left) return [...goal.prefix];
  let test = yield* greedyTest(duel, left.pairs, opening);
  if (!test && (conclusive || !(yield* duel.separation(left.pairs)))) return undefined;
  if (!test || goal.shortest) {
    const shortest = yield* test
      ? rationed(engine.bdd, STEPS_FOR_SHORTEST_TEST, shortestTest(duel, left.pairs))
      : shortestTest(duel, left.pairs);
    if (shortest === "none") return undefined;
    test = shortest ?? test;
  }
  return test && [...goal.prefix, ...test];
}

/** A test under a single observation time that begins with `opening`, of which at least `least` inputs are kept. */
function* singleTest(duel: Duel, opening: readonly string[], least: number): Work<string[] | "none"> {
  let pairs = duel.start;
  for (let cycle = 0; cycle < opening.length; cycle++) {
    if (duel.showsAtOnce(pairs, opening[cycle])) return opening.slice(0, Math.max(least, cycle + 1));
    pairs = yield* duel.moved(pairs, opening[cycle]);
  }
  const rest = yield* shortestSequence(duel, pairs, function* (from, input) {
    return duel.showsAtOnce(from, input) || { pairs: yield* duel.moved(from, input) };
  });
  return rest === "none" ? rest : [...opening, ...rest];
}

function* preferSingle(engine: Engine, duel: Duel, goal: Goal, finding: Finding, anywhere: boolean): Work<void> {
  const { prefix } = goal;
  const shortest = goal.shortest
    ? yield* rationed(engine.bdd, STEPS_FOR_SHORTEST_TEST, singleTest(duel, prefix, prefix.length))
    : undefined;
  // From all states, any opening only leaves fewer, so the test in hand is a safe place to go on from.
  let test = shortest ?? (yield* singleTest(duel, finding.test ?? [], prefix.length));
  if (test === "none" && !shortest && !anywhere) test = yield* singleTest(duel, prefix, prefix.length);
  Object.assign(finding, test === "none" ? { single: false } : { single: true, test });
}

/** Settles one fault exactly, going on from whatever `finding` already holds. */
export function* decide(engine: Engine, good: Side, suspect: Suspect, goal: Goal, finding: Finding): Work<void> {
  const duel = yield* engine.duel(suspect);
  const anywhere = startsAnywhere(good) && startsAnywhere(suspect);
  const onePair = stateCount(good) === 1 && stateCount(suspect) === 1;
  const redundant = (reason: Redundancy): Partial<Finding> => ({ class: "redundant", reason });

  if (duel.sameLogic && good.start.join() === suspect.start.join()) Object.assign(finding, redundant("combinational"));
  if (finding.class === "unknown" && !finding.reason) {
    const test = yield* findTest(engine, duel, goal, anywhere || onePair, anywhere ? engine.homing : []);
    Object.assign(
      finding,
      test ? { class: "detectable", test } : onePair ? redundant("all states equivalent") : { reason: "undetectable" },
    );
  }
  if (finding.class === "unknown") {
    const found = yield* duel.partialTest(goal.prefix);
    Object.assign(finding, typeof found === "string" ? redundant(found) : partialFinding(found));
  }
  if (finding.class === "detectable" && goal.single) yield* preferSingle(engine, duel, goal, finding, anywhere);
  if (finding.reason === "search exhausted" && goal.prefix.length > 0) {
    const test = yield* duel.partialTest([]);
    if (typeof test !== "string") finding.freeTest = test.inputs;
  }
  finding.settled = true;
}
