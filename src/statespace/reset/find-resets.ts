import type { Circuit } from "../../circuit/circuit.js";
import { findNet } from "../../circuit/netlist.js";
import type { Steps } from "../../support/steps.js";
import { SteadyValues } from "./steady.js";

/** The active level of each reset, by its place among the inputs. */
export type Levels = Map<number, 0 | 1>;

function wordsOf(name: string): string[] {
  return name.split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z][a-z])/).flatMap((word) => (word ? word.toLowerCase() : []));
}

/** `rst`, `wb_rst_i`, `aresetn`, `nRST`, `por_n`; not `first` or `burst`. */
export function hasResetName(input: string): boolean {
  const isUsual = (word: string): boolean =>
    /^([a-z]{0,4}(rst|reset)|n?por)[nbl]?(i|in)?$|^resn$/.test(word) && !/(fi|bu|wo|thi)rst/.test(word);
  return wordsOf(input).some(isUsual) || /^res_n/i.test(input);
}

function levelByName(input: string): 0 | 1 {
  return wordsOf(input).some((word) => /^(n|ni|b|l)$|^n(rst|res|por)|(rst|reset|res|por)[nbl]i?$/.test(word)) ? 0 : 1;
}

const knownCount = (values: Iterable<string>): number => [...values].filter((value) => value !== "x").length;

/** The values before any reset is held. Where clock edges are inputs, all of them occur. */
function* withClocksRunning({ netlist, design }: Circuit, cut?: ReadonlySet<number>): Steps<SteadyValues> {
  const edges = (design?.edges ?? []).flatMap(({ input }) =>
    input === undefined ? [] : (findNet(netlist, input) ?? []),
  );
  return yield* (yield* SteadyValues.of(netlist, cut)).given(edges.map((net) => [net, 1]));
}

/** What holding the resets at their `levels` does to each flip-flop, from any state: `0`, `1`, or `x` if it forces none. */
export function* forcedState(circuit: Circuit, levels: Levels): Steps<string> {
  const held = yield* (yield* withClocksRunning(circuit)).given(levels);
  return (yield* held.proved()).state;
}

/** How many flip-flops an input forces at each level, beyond those that are known without it. */
type Measure = (input: number, others: Levels) => Steps<readonly [low: number, high: number]>;

function inactive(levels: Levels): [input: number, value: number][] {
  return Array.from(levels, ([input, active]) => [input, 1 - active]);
}

function measure(free: SteadyValues, count: (steady: SteadyValues) => Steps<number>): Measure {
  let base: { others: number; steady: SteadyValues; known: number } | undefined;
  return function* (input, others) {
    if (base?.others !== others.size) {
      const steady = yield* free.given(inactive(others));
      base = { others: others.size, steady, known: yield* count(steady) };
    }
    const low = yield* count(yield* base.steady.given([[input, 0]]));
    const high = yield* count(yield* base.steady.given([[input, 1]]));
    return [low - base.known, high - base.known];
  };
}

/** Counts only what is forced through asynchronous pins. */
function* asynchronously(circuit: Circuit): Steps<Measure | undefined> {
  const { netlist, design } = circuit;
  if (!design?.asynchronous.length) return undefined;
  const netsOf = (part: "flipflop" | "settled"): number[] =>
    design.asynchronous.flatMap((entry) => findNet(netlist, entry[part]) ?? []);
  const settled = netsOf("settled");
  return measure(yield* withClocksRunning(circuit, new Set(netsOf("flipflop"))), function* ({ nets }) {
    yield;
    return knownCount(settled.map((net) => nets[net]));
  });
}

/**
 * The resets among the inputs: those of `named` that force flip-flops, and those of `any` that do so through
 * asynchronous pins. The active level is the one that forces more. One reset may show only while another is inactive.
 */
export function* findResets(circuit: Circuit, named: readonly number[], any: readonly number[]): Steps<Levels> {
  const atOnce = yield* asynchronously(circuit);
  const inTime = measure(yield* withClocksRunning(circuit), function* (steady) {
    return knownCount((yield* steady.proved()).state);
  });
  const levels: Levels = new Map();
  for (let found = -1; found < levels.size;) {
    found = levels.size;
    const others = new Map(levels);
    for (const input of new Set([...named, ...(atOnce ? any : [])])) {
      if (levels.has(input)) continue;
      let [low, high] = atOnce ? yield* atOnce(input, others) : [0, 0];
      if (low === high && named.includes(input)) [low, high] = yield* inTime(input, others);
      if (low !== high) levels.set(input, low > high ? 0 : 1);
      else if (low > 0 && named.includes(input)) levels.set(input, levelByName(circuit.inputs[input]));
    }
  }
  return new Map([...levels].sort(([a], [b]) => a - b));
}
