export type { Counts } from "./counts.js";
export { locate } from "./locate.js";
export type { Candidate, Location, PinCounts, RowCounts } from "./location.js";
export type { LocateOptions, RepairOptions } from "./options.js";
export { type Repair, repair } from "./repair.js";
export type { Step } from "./steps.js";
