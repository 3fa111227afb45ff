import { type RedesignProblem, type Redesigned } from "./problem.js";
import { fullChain, SERIAL_INPUT, TestLogic } from "./test-logic.js";

const PORTS = { enable: "scan_enable", input: "scan_in", output: "scan_out" };

/** A chain through every flip-flop. Any state can then be set and read, so Theorem 6 leaves no fault partial. */
export function insertScan({ circuit, held }: RedesignProblem): Redesigned {
  const built = new TestLogic(circuit, held, PORTS).build(fullChain(circuit, SERIAL_INPUT));
  return { ...built, proof: "Theorem 6", kept: [], notes: [] };
}
