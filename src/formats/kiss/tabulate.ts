import type { Circuit } from "../../circuit/circuit.js";
import { lowerNetlist, wordLogic } from "../../circuit/lower.js";
import { nextStateNets } from "../../circuit/netlist.js";
import { countingVectors } from "../../circuit/patterns.js";
import type { StateTable, Transition } from "../../circuit/state-table.js";
import { toBits } from "../../support/bits.js";
import type { Budget } from "../../support/budget.js";
import { InputError } from "../../support/errors.js";
import type { Steps } from "../../support/steps.js";
import { grouped, plural } from "../../support/words.js";
import { FreshNames } from "../names.js";

/** Pairs of a state and an input. */
const MOST_ENTRIES = 2 ** 22;
/** Past this, a circuit with a known power-up state is tabulated only as far as it can get from there. */
const MOST_ENTRIES_WITH_UNREACHABLE_STATES = 2 ** 16;

/** For each input in counting order, the next state's bits and then the outputs. */
function* responses({ netlist, open }: Circuit, state: string): Steps<string[]> {
  const { ones, words, count } = countingVectors(netlist.inputCount);
  const entries: string[] = [];
  for (let word = 0; word < words; word++) {
    yield;
    const inputs = Array.from({ length: netlist.inputCount }, (_, input) => ones[input * words + word]);
    const sources = inputs.concat(Array.from(state, (bit) => -Number(bit)));
    const values = lowerNetlist(wordLogic, netlist, sources);
    const openValues = open && lowerNetlist(wordLogic, open, sources);
    for (let lane = 0; lane < 32 && entries.length < count; lane++) {
      let entry = "";
      for (const net of nextStateNets(netlist)) entry += (values[net] >>> lane) & 1;
      netlist.outputs.forEach((net, i) => {
        entry += openValues && (openValues[open.outputs[i]] >>> lane) & 1 ? "-" : (values[net] >>> lane) & 1;
      });
      entries.push(entry);
    }
  }
  return entries;
}

/** Disjoint cubes with their entries: an input on which the rest does not depend becomes `-`. */
function mergedCubes(entries: readonly string[], prefix: string = ""): [cube: string, entry: string][] {
  if (entries.length === 1) return [[prefix, entries[0]]];
  const [low, high] = [entries.slice(0, entries.length / 2), entries.slice(entries.length / 2)];
  if (low.every((entry, i) => entry === high[i])) return mergedCubes(low, `${prefix}-`);
  return mergedCubes(low, `${prefix}0`).concat(mergedCubes(high, `${prefix}1`));
}

/** The state table of any netlist that is small enough, with the code of each state. */
export async function tabulate(circuit: Circuit, budget: Budget): Promise<{ table: StateTable; codes: string[] }> {
  const { name, inputs, outputs, flipflops } = circuit;
  const declaresReset = !circuit.netlist.powerup.includes("x");
  const checkSize = (states: number): void => {
    if (states * 2 ** inputs.length <= MOST_ENTRIES) return;
    const size = `${plural(inputs.length, "input")} and ${plural(flipflops.length, "flip-flop")}`;
    throw new InputError(`${name}, with ${size}, is too large for a state table`, {
      hint: `the limit is ${grouped(MOST_ENTRIES)} pairs of a state and an input; save it as .blif`,
    });
  };
  const numbers = new Map<string, number>();
  const numberOf = (code: string): number => {
    if (!numbers.has(code)) checkSize(numbers.set(code, numbers.size).size);
    return numbers.get(code) as number;
  };
  numberOf(declaresReset ? circuit.netlist.powerup : circuit.reset.replaceAll("x", "0"));
  if (!declaresReset || 2 ** (inputs.length + flipflops.length) <= MOST_ENTRIES_WITH_UNREACHABLE_STATES) {
    checkSize(2 ** flipflops.length);
    for (const { code } of circuit.codes ?? []) numberOf(code);
    for (let state = 0; state < 2 ** flipflops.length; state++) numberOf(toBits(state, flipflops.length));
  }
  const rows: Transition[] = [];
  // The map grows while it is walked, as next states are met.
  for (const [code, from] of numbers) {
    for (const [input, entry] of mergedCubes(await budget.finish(responses(circuit, code))))
      rows.push({ from, input, to: numberOf(entry.slice(0, code.length)), output: entry.slice(code.length) });
  }
  const named = new Map(circuit.codes?.map(({ state, code }) => [code, state]));
  const fresh = new FreshNames(named.values());
  const states = Array.from(numbers.keys(), (code) => named.get(code) ?? fresh.take(`s${code}`));
  const codes = Array.from(numbers.keys(), (code) => code || "0");
  return { table: { name, inputs, outputs, states, declaresReset, rows }, codes };
}
