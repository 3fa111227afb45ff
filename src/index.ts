// The library. Whatever is exported here keeps working in every later release; test/api.test.js holds the list.
export type { Circuit, StateCode } from "./circuit/circuit.js";
export {
  type Fault,
  faultText,
  type FlipFault,
  type PowerupFault,
  type RandomFault,
  type RewireFault,
  type StuckFault,
  type TransitionFault,
  type UpsetFault,
} from "./circuit/fault.js";
export type { PatternFile, PatternOptions, Patterns } from "./circuit/patterns.js";
export * from "./classify/index.js";
export { createSession } from "./commands/session.js";
export * from "./compare/index.js";
export * from "./display/index.js";
export * from "./formats/index.js";
export * from "./harden/index.js";
export * from "./host/index.js";
export { inject, type InjectOptions } from "./inject/inject.js";
export type { RunOptions, Session } from "./language/session.js";
export * from "./locate/index.js";
export * from "./simulate/index.js";
export type { AnalysisOptions, Progress } from "./support/budget.js";
export { InputError, Interrupted, type Place } from "./support/errors.js";
export { Random } from "./support/random.js";
export { VERSION } from "./support/version.js";
