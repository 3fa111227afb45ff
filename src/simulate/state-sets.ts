import type { Circuit } from "../circuit/circuit.js";
import { asCube, coversEverything, type Cube, cubesMeet } from "../circuit/cube.js";
import { isTransient } from "../circuit/fault.js";
import { statesWithin } from "../circuit/start.js";
import { rowsByState, type StateTable, type Transition } from "../circuit/state-table.js";
import { packVectors, type Vectors, vectorText } from "../circuit/vectors.js";
import type { Steps } from "../support/steps.js";
import type { Trace } from "./trace.js";

const MOST_REMEMBERED_STEPS = 100_000;

/** The bits on which all rows agree, and `x` elsewhere. */
function merged(rows: readonly string[]): string {
  return Array.from(rows[0], (bit, i) => (rows.every((row) => row[i] === bit) ? bit : "x")).join("");
}

/** Where `state` may go on the inputs of a cube, and the outputs that are the same on all of them. */
function stepCube(table: StateTable, state: number, input: Cube): { next: number[]; output: string } {
  const rows = rowsByState(table)[state].filter((row) => cubesMeet(row.input, input));
  const covered = (some: readonly Transition[]): boolean =>
    input.includes("-")
      ? coversEverything(some.map((row) => Array.from(row.input, (bit, i) => (input[i] === "-" ? bit : "-")).join("")))
      : some.length > 0;
  const moves = rows.filter((row) => row.to !== undefined);
  const output = table.outputs.map((_, bit) => {
    const giving = (value: string): Transition[] => rows.filter((row) => row.output[bit] === value);
    if (giving("1").length > 0) return covered(giving("1")) ? "1" : "x";
    return table.complete || covered(giving("0")) ? "0" : "x";
  });
  return {
    next: [...moves.map((row) => row.to as number), ...(covered(moves) ? [] : [state])],
    output: output.join(""),
  };
}

/** The named states that `start` allows, if the circuit is a state table that is better followed on sets of states. */
export function possibleStates(circuit: Circuit, patterns: Vectors, start: string): number[] | undefined {
  const { table, codes, faults } = circuit;
  // An upset can lead to a code that is no state of the table.
  if (!table || !codes || faults.some(isTransient)) return undefined;
  if (!patterns.unknown && !start.includes("x")) return undefined;
  const states = statesWithin(circuit, start);
  return states.length > 0 ? states : undefined;
}

/** Follows the set of states that a table may be in, which loses nothing to the encoding, as three values would. */
export function* traceStateSets(circuit: Circuit, patterns: Vectors, initial: readonly number[]): Steps<Trace> {
  const table = circuit.table as StateTable;
  const codes = (circuit.codes ?? []).map(({ code }) => code);
  const remembered = new Map<string, { next: readonly number[]; output: string; bits: string }>();
  const [outputs, states]: string[][] = [[], []];
  for (let cycle = 0, current = initial; cycle < patterns.count; cycle++) {
    const input = asCube(vectorText(patterns, cycle));
    const key = `${input} ${current.join()}`;
    let step = remembered.get(key);
    if (!step) {
      const each = current.map((state) => stepCube(table, state, input));
      step = {
        next: [...new Set(each.flatMap(({ next }) => next))].sort((a, b) => a - b),
        output: merged(each.map(({ output }) => output)),
        bits: merged(current.map((state) => codes[state])),
      };
      if (remembered.size < MOST_REMEMBERED_STEPS) remembered.set(key, step);
    }
    outputs.push(step.output);
    states.push(step.bits);
    current = step.next;
    if (cycle % 64 === 0) yield { task: "simulating", done: cycle, total: patterns.count };
  }
  return { outputs: packVectors(outputs, table.outputs.length), states: packVectors(states, codes[0].length) };
}
