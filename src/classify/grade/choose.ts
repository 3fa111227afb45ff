import type { Lineup } from "../model/lineup.js";
import { mostFlipflops } from "../model/listed-states.js";
import { ExplicitGrader } from "./explicit-grader.js";
import type { Grader } from "./grader.js";
import { SymbolicGrader } from "./symbolic-grader.js";

const MOST_FLIPFLOPS_TO_LIST = 8;
/** A state table's own states are worth listing for longer: as a netlist it has no structure for diagrams to use. */
const MOST_TABLE_FLIPFLOPS_TO_LIST = 10;

/** Whether listing the states is the better way. */
export function fewStates(lineup: Lineup): boolean {
  return mostFlipflops(lineup) <= (lineup.good.circuit.codes ? MOST_TABLE_FLIPFLOPS_TO_LIST : MOST_FLIPFLOPS_TO_LIST);
}

export function graderFor(lineup: Lineup): Grader {
  return fewStates(lineup) ? new ExplicitGrader(lineup) : new SymbolicGrader(lineup);
}
