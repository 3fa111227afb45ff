export type { Counts, PinCounts, RowCounts } from "./counts.js";
export { locate } from "./locate.js";
export type { Candidate, Location } from "./location.js";
export type { LocateOptions, RepairOptions } from "./options.js";
export { type Repair, repair } from "./repair.js";
export type { Step } from "./steps.js";
