import { makeCircuit, tableParts } from "../../src/circuit/circuit.js";
import { toBits } from "../../src/support/bits.js";
import { allBits, step } from "../support/brute-force.js";

/** The ring of the 2004 paper: input 1 advances, and the output is the state's number. */
export function fiveStates() {
  const rows = [0, 1, 2, 3, 4].flatMap((from) => [
    { from, input: "0", to: from, output: toBits(from, 3) },
    { from, input: "1", to: (from + 1) % 5, output: toBits(from, 3) },
  ]);
  const [inputs, outputs, states] = [["go"], ["y2", "y1", "y0"], ["S0", "S1", "S2", "S3", "S4"]];
  return makeCircuit(tableParts({ name: "five", inputs, outputs, states, declaresReset: true, rows }));
}

export const flipped = (state, bits) => [...state].map((bit, i) => (bits.includes(i) ? 1 - bit : bit)).join("");

/** One cycle, with `x` for each open output. */
export function cycle({ netlist, open }, input, state) {
  const { output, next } = step(netlist, input, state);
  const isOpen = open ? step(open, input + state).output : "";
  return { output: output.replace(/./g, (bit, i) => (isOpen[i] === "1" ? "x" : bit)), next };
}

/** Every tuple of states that `circuits` reach together from reset. */
export function reachedTogether(...circuits) {
  const found = new Set([circuits.map(({ reset }) => reset).join()]);
  for (const states of found) {
    for (const input of allBits(circuits[0].inputs.length))
      found.add(
        states
          .split(",")
          .map((state, i) => step(circuits[i].netlist, input, state).next)
          .join(),
      );
  }
  return [...found].map((states) => states.split(","));
}
