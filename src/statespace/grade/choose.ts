import type { FaultDomain } from "../model/fault-domain.js";
import { mostFlipflops } from "../model/listed-states.js";
import { ExplicitGrader } from "./explicit-grader.js";
import type { Grader } from "./grader.js";
import { SymbolicGrader } from "./symbolic-grader.js";

const MOST_FLIPFLOPS_TO_LIST = 8;
/** A state table's own states are worth listing for longer: as a netlist it has no structure for diagrams to use. */
const MOST_TABLE_FLIPFLOPS_TO_LIST = 10;

/** Whether listing the states is the better way. */
export function fewStates(domain: FaultDomain): boolean {
  return mostFlipflops(domain) <= (domain.good.circuit.codes ? MOST_TABLE_FLIPFLOPS_TO_LIST : MOST_FLIPFLOPS_TO_LIST);
}

export function graderFor(domain: FaultDomain): Grader {
  return fewStates(domain) ? new ExplicitGrader(domain) : new SymbolicGrader(domain);
}
