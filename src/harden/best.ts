import { type Circuit, makeCircuit } from "../circuit/circuit.js";
import { binaryCodes } from "../circuit/encode.js";
import { rowsByState, type StateTable } from "../circuit/state-table.js";
import { popcount, toBits } from "../support/bits.js";
import { Budget, type Progress } from "../support/budget.js";
import { Interrupted } from "../support/errors.js";
import { Random } from "../support/random.js";
import type { Steps } from "../support/steps.js";
import { type Encoding, ENCODINGS } from "../synthesize/encodings.js";
import { type Cost, synthesizedCost } from "./cost.js";
import type { MachineStates } from "./machine-states.js";

/** For each state, how much it gains from a code near that of each other state. */
type Affinities = Float64Array[];

const [FEWEST_TRIALS, MOST_TRIALS] = [6, 24];
/** The number of trials times the pins of the machine: a large machine gets fewer trials. */
const PINS_TO_SYNTHESIZE = 40_000;
const ANNEALING_STEPS = 20_000;
const LONGEST_TIMER = 2 ** 31 - 1;

/** Each group shares one unit of affinity among its members. */
function affinitiesOf(count: number, groups: readonly (readonly number[])[]): Affinities {
  const affinities = Array.from({ length: count }, () => new Float64Array(count));
  for (const group of groups)
    for (const a of group) for (const b of group) if (a !== b) affinities[a][b] += 1 / group.length;
  return affinities;
}

function statesByOutput(table: StateTable): number[][] {
  return table.outputs.map((_, bit) =>
    rowsByState(table).flatMap((rows, state) => (rows.some(({ output }) => output[bit] === "1") ? [state] : [])),
  );
}

/** Kinds of neighbourhood that let terms merge: a common successor, a common predecessor, a move, a common output. */
function neighbourhoods({ table }: Circuit, { successors }: MachineStates): Affinities[] {
  const predecessors = successors.map((): number[] => []);
  successors.forEach((targets, from) => targets.forEach((to) => predecessors[to].push(from)));
  const moves = successors.flatMap((targets, from) => targets.map((to) => [from, to]));
  const kinds = [predecessors, successors, moves, table ? statesByOutput(table) : []];
  return kinds.map((groups) => affinitiesOf(successors.length, groups));
}

/** `codes` lists every number of the register's width: first those of the states, then the unused ones. */
function swap(codes: number[], a: number, b: number): void {
  [codes[a], codes[b]] = [codes[b], codes[a]];
}

/** Codes that keep related states few bits apart, under a random mix of the kinds of neighbourhood. */
function* annealed(kinds: readonly Affinities[], width: number, random: Random): Steps<number[]> {
  const mix = kinds.map(() => random.below(4));
  const weights = kinds[0].map((row, a) =>
    row.map((_, b) => kinds.reduce((sum, kind, k) => sum + mix[k] * kind[a][b], 0)),
  );
  const count = weights.length;
  const codes = Array.from({ length: 2 ** width }, (_, code) => code);
  const weightedDistance = (state: number): number =>
    state < count
      ? weights[state].reduce((sum, weight, other) => sum + weight * popcount(codes[state] ^ codes[other]), 0)
      : 0;
  for (let step = 0; step < ANNEALING_STEPS; step++) {
    if (step % 1024 === 0) yield;
    const [a, b] = [random.below(count), random.below(codes.length)];
    const before = weightedDistance(a) + weightedDistance(b);
    swap(codes, a, b);
    // Threshold accepting needs no exponential, so every machine rounds it alike.
    if (weightedDistance(a) + weightedDistance(b) > before * (1 + 0.2 * (1 - step / ANNEALING_STEPS) ** 2))
      swap(codes, a, b);
  }
  return codes.map((code) => code ^ codes[0]);
}

function isCheaper(a: Cost, b: Cost): boolean {
  return (a.luts - b.luts || a.flipflops - b.flipflops || a.depth - b.depth) < 0;
}

/** Synthesis cannot pause, so it is stopped at the deadline. */
async function costWithin(circuit: Circuit, budget: Budget, progress: Progress): Promise<Cost | undefined> {
  const { options, secondsLeft } = budget;
  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  const timer = setTimeout(stop, Math.min(1000 * secondsLeft, LONGEST_TIMER));
  options.signal?.addEventListener("abort", stop);
  if (options.signal?.aborted) stop();
  try {
    return await synthesizedCost(circuit, Budget.of({ ...options, signal: stopper.signal }), progress);
  } catch (error) {
    if (error instanceof Interrupted && !options.signal?.aborted) return undefined;
    throw error;
  } finally {
    clearTimeout(timer);
    options.signal?.removeEventListener("abort", stop);
  }
}

/**
 * The hardened machine with the fewest look-up tables, then flip-flops, then levels, among those tried. The standard
 * encodings and a netlist's own (`undefined`) come first, and are all unless it `searches`. Real synthesis judges each.
 */
export async function cheapest(
  machine: Circuit,
  states: MachineStates,
  hardenedIn: (encoding: Encoding | undefined) => Circuit,
  budget: Budget,
  searches: boolean,
): Promise<Circuit> {
  const { names } = states;
  const standard = machine.table ? ENCODINGS : [...ENCODINGS, undefined];
  const affordable = Math.floor(PINS_TO_SYNTHESIZE / machine.netlist.fanins.length);
  const trials = !searches || names.length < 3 ? 0 : Math.max(FEWEST_TRIALS, Math.min(MOST_TRIALS, affordable));
  const tried: { circuit: Circuit; cost: Cost; codes?: number[] }[] = [];
  /** False once the budget has run out. */
  const attempt = async (encoding: Encoding | undefined, codes?: number[]): Promise<boolean> => {
    if (budget.spent) return false;
    const circuit = hardenedIn(encoding);
    const progress = { task: "trying encodings", done: tried.length, total: standard.length + trials };
    const cost = await costWithin(circuit, budget, progress);
    if (cost) tried.push({ circuit, codes, cost });
    return cost !== undefined;
  };
  const leader = (among: typeof tried): (typeof tried)[number] =>
    among.reduce((best, other) => (isCheaper(other.cost, best.cost) ? other : best));
  const cutShort = (): Circuit => {
    const circuit = tried.length > 0 ? leader(tried).circuit : hardenedIn(standard[0]);
    const outcome =
      tried.length > 0 ? `the cheapest of the ${tried.length} tried` : `${standard[0]}, and none was compared`;
    return makeCircuit({ ...circuit, notes: [...circuit.notes, `The budget ran out: the encoding is ${outcome}.`] });
  };
  for (const encoding of standard) if (!(await attempt(encoding))) return cutShort();

  const [random, kinds, width] = [new Random(), neighbourhoods(machine, states), binaryCodes(names.length)[0].length];
  const seen = new Set<string>();
  for (let trial = 0; trial < trials; trial++) {
    // First fresh starts, then single swaps in the best of them.
    const fresh = trial < trials / 2;
    const codes = fresh
      ? await budget.run(annealed(kinds, width, random))
      : [...(leader(tried.slice(standard.length)).codes ?? [])];
    if (!codes) return cutShort();
    if (!fresh) swap(codes, random.below(names.length), random.below(codes.length));
    const bits = names.map((_, state) => toBits(codes[state], width));
    if (seen.has(bits.join())) continue;
    seen.add(bits.join());
    if (!(await attempt(Object.fromEntries(names.map((name, state) => [name, bits[state]])), codes))) return cutShort();
  }
  return leader(tried).circuit;
}
