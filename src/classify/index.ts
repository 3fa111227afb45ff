export type { Classification, ClassifiedFault, Mode, Verdict } from "./classification.js";
export { classify, type ClassifyAgainstOptions, type ClassifyOptions } from "./classify.js";
export type { FaultClass } from "./decide.js";
export { explain, type ExplainOptions, type Explanation, type ResponseRow } from "./explain.js";
export type { MachineFacts } from "./explicit/facts.js";
export type { FaultEntry, Faults } from "./fault-lists.js";
export type { Observation } from "./grade/grader.js";
export type { CurvePoint } from "./grade/tally.js";
export {
  type FaultSimulation,
  type FaultSimulationOptions,
  type GradedFault,
  simulateFaults,
} from "./simulate-faults.js";
