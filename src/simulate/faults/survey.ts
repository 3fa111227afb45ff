import type { Vectors } from "../../circuit/vectors.js";
import { reporting, type Steps } from "../../support/steps.js";
import { inputFrames } from "../frames.js";
import { stateCodes } from "../good-machine.js";
import { StuckAt } from "../schedule.js";
import { LANES } from "../wasm/values.js";
import type { FaultProgram } from "./fault-program.js";
import type { FaultMachine } from "./machine.js";

export interface Survey {
  /** How many flip-flops were unknown in every cycle. */
  readonly neverKnown: number;
  /** False only for a rank that these patterns cannot detect. */
  mayDetect(rank: number): boolean;
}

/**
 * A detection needs an unbroken path from the fault to an output, along which the good circuit has a known value
 * and the faulty one its opposite. So literals that are never 1 in the good circuit cut faults off.
 */
function detectable({ program, sites }: FaultProgram, everOne: Uint8Array): Survey["mayDetect"] {
  const { operands, watched, firstFlipflop } = program;
  // Whether it may show when this literal is 1 in the good circuit and 0 in a faulty one.
  const mayShow = new Uint8Array(everOne.length);
  const stack: number[] = [];
  const reach = (literal: number): void => {
    if (!everOne[literal] || mayShow[literal]) return;
    mayShow[literal] = 1;
    if (literal >> 1 >= firstFlipflop) stack.push(literal);
  };
  for (const output of watched) [output, output ^ 1].forEach(reach);
  for (let literal = stack.pop(); literal !== undefined; literal = stack.pop()) {
    reach(operands[literal & ~1] ^ (literal & 1));
    reach(operands[literal | 1] ^ (literal & 1));
  }
  return (rank) => {
    const [plain, place] = [2 * (sites[rank] >> 2), sites[rank] & 3];
    if (place < StuckAt.First1) return mayShow[plain + place] === 1;
    return mayShow[plain + 1] === 1 && everOne[operands[plain + place - StuckAt.First1] ^ 1] === 1;
  };
}

/** Runs the good circuit ahead for as long as some flip-flop has not been known. If one never is, that rules out many faults. */
export function* survey({ good, faults }: FaultMachine, patterns: Vectors, start: string): Steps<Survey> {
  const { program } = faults;
  const everOne = new Uint8Array(2 * program.size);
  let state = stateCodes(start);
  let neverKnown = start.split("x").length - 1;
  for (let first = 0; first < patterns.count && neverKnown > 0; first += LANES) {
    const frames = inputFrames(program, patterns, first, LANES);
    state = yield* reporting(good.advance(frames, state), { task: "simulating", done: first, total: patterns.count });
    good.evaluate(frames, 0);
    for (let literal = 0; literal < everOne.length; literal++)
      if (!everOne[literal] && good.isEverOne(literal)) everOne[literal] = 1;
    neverKnown = 0;
    for (let node = program.firstFlipflop; node < program.firstAnd; node++)
      if (!everOne[2 * node] && !everOne[2 * node + 1]) neverKnown++;
  }
  return { neverKnown, mayDetect: neverKnown > 0 ? detectable(faults, everOne) : () => true };
}
