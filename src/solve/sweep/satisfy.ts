import type { Steps } from "../../simulate/steps.js";
import { lowestBit } from "../../support/bits.js";
import { Random } from "../../support/random.js";
import { AigSolver } from "../aig-solver.js";
import { Aig, FALSE, imageOf } from "../aig.js";
import { Meter, race } from "../steps.js";
import { counterWord, laneText, lopsidedWord, simulateWord, simulationWork, wordOf } from "../words.js";
import { Classes } from "./classes.js";
import { copyMerging } from "./merge.js";

/** Can `goal` be 1? */
export interface Miter {
  readonly aig: Aig;
  readonly inputs: readonly number[];
  readonly goal: number;
  /** Literals that are likely to equal others: the nets of the circuits, but not what is inside their macros. */
  readonly signals: readonly number[];
}

export type Difference =
  | { readonly verdict: "equivalent" | "unknown" }
  | { readonly verdict: "different"; readonly pattern: string };

const EQUIVALENT: Difference = { verdict: "equivalent" };
const RANDOM_WORDS = 32;
const FIRST_CONFLICT_LIMIT = 100;
const LIMIT_GROWTH = 8;
/** In nodes times words of patterns: some minutes. */
const MOST_EXHAUSTIVE_WORK = 2 ** 36;

/** The miter without the gates that its goal does not depend on. */
function trimmed({ aig, inputs, goal, signals }: Miter): Miter {
  const [inCone, copy, images] = [aig.cone([goal]), new Aig(), new Int32Array(aig.size)];
  for (const input of inputs) images[input >> 1] = copy.input();
  for (let node = 1; node < aig.size; node++)
    if (inCone[node] && aig.isGate(node)) images[node] = copy.copyGate(aig, node, images);
  const kept = signals.filter((signal) => inCone[signal >> 1]);
  return carried({ aig, inputs, goal, signals: kept }, copy, images);
}

function carried({ inputs, goal, signals }: Miter, aig: Aig, images: Int32Array): Miter {
  const image = (literal: number): number => imageOf(images, literal);
  return { aig, inputs: inputs.map(image), goal: image(goal), signals: signals.map(image) };
}

/** Simulates one word for each input, and gives a pattern among them that meets the goal. */
function tryWords({ aig, inputs, goal }: Miter, words: Int32Array, values: Int32Array): Difference | undefined {
  for (let i = 0; i < inputs.length; i++) values[inputs[i] >> 1] = words[i];
  simulateWord(aig, values);
  const met = wordOf(values, goal);
  return met === 0 ? undefined : { verdict: "different", pattern: laneText(words, lowestBit(met)) };
}

function* exhausting(miter: Miter): Steps<Difference | undefined> {
  const { aig, inputs, goal } = miter;
  const inCone = aig.cone([goal]);
  const support = [...inputs.keys()].filter((i) => inCone[inputs[i] >> 1]).reverse();
  const blocks = 2 ** Math.max(0, support.length - 5);
  if (blocks * aig.size > MOST_EXHAUSTIVE_WORK) return undefined;
  const [words, values, meter] = [new Int32Array(inputs.length), new Int32Array(aig.size), new Meter()];
  for (let block = 0; block < blocks; block++) {
    for (let bit = 0; bit < support.length; bit++) words[support[bit]] = counterWord(bit, block);
    const found = tryWords(miter, words, values);
    if (found) return found;
    if (meter.add(simulationWork(aig))) yield { task: "trying every pattern", done: block, total: blocks };
  }
  return EQUIVALENT;
}

/** The model in the first lane, and in each other lane with one bit changed: rare cases lie close together. */
function wordsAround(solver: AigSolver, inputs: readonly number[], random: Random): Int32Array {
  const words = Int32Array.from(inputs, (input) => (solver.assigns(input) ? -solver.value(input) : random.word()));
  for (let lane = 1; lane < 32 && words.length > 0; lane++) words[random.below(words.length)] ^= 1 << lane;
  return words;
}

/** Rounds of merging equal nodes, each on what the last one left and with a higher conflict limit. */
function* sweeping(miter: Miter, mostConflicts: number): Steps<Difference> {
  const random = new Random();
  const meter = new Meter();
  const patterns: Int32Array[] = Array.from({ length: RANDOM_WORDS }, (_, i) =>
    Int32Array.from(miter.inputs, () => (i % 2 ? lopsidedWord(random) : random.word())),
  );
  for (let conflictLimit = FIRST_CONFLICT_LIMIT; ; conflictLimit *= LIMIT_GROWTH) {
    const current = miter;
    const { aig: source } = current;
    const [values, members] = [new Int32Array(source.size), new Uint8Array(source.size)];
    for (const signal of current.signals) members[signal >> 1] = 1;
    let classes: Classes | undefined;
    let found: Difference | undefined;
    const refine = (words: Int32Array): boolean => {
      found = tryWords(current, words, values);
      (classes ??= new Classes(members, values)).refine(values);
      return found !== undefined;
    };
    for (const words of patterns) {
      if (refine(words)) return found as Difference;
      if (meter.add(2 * simulationWork(source))) yield { task: "simulating", done: 0 };
    }

    const [solver, images] = [new AigSolver(new Aig()), new Int32Array(source.size)];
    const inputs = current.inputs.map((input) => (images[input >> 1] = solver.aig.input()));
    const onModel = (): boolean => refine(patterns[patterns.push(wordsAround(solver, inputs, random)) - 1]);
    const wanted = (_: number, isNew: boolean): boolean => isNew && solver.conflicts <= mostConflicts;
    yield* copyMerging({ source, classes: classes as Classes, solver, images, conflictLimit, wanted, onModel });
    if (found) return found;

    const left = Math.max(0, mostConflicts - solver.conflicts);
    const answer = yield* solver.solving([imageOf(images, current.goal)], Math.min(left, 10 * conflictLimit));
    if (answer !== "unknown") return answer === "sat" ? { verdict: "different", pattern: solver.bits(inputs) } : EQUIVALENT;
    if ((mostConflicts -= solver.conflicts) <= 0) return { verdict: "unknown" };
    miter = trimmed(carried(current, solver.aig, images));
  }
}

/** Decides a miter. It is "unknown" after about `mostConflicts` conflicts. */
export function* decideMiter(whole: Miter, mostConflicts: number = Infinity): Steps<Difference> {
  if (whole.goal === FALSE) return EQUIVALENT;
  const miter = trimmed(whole);
  return (yield* race([exhausting(miter), sweeping(miter, mostConflicts)])) as Difference;
}
