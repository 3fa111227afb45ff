export type { Protection, Scheme } from "../circuit/protection.js";
export type { Encoding } from "../synthesize/encodings.js";
export { cost, type Cost, type CostOptions, type CostRow, costs, type CostTable, costTable } from "./cost.js";
export { harden, type HardenOptions } from "./harden.js";
export { classifyUpsets, type UpsetOptions } from "./upsets/classify-upsets.js";
export type { RankedFlipflop, UpsetClassification, UpsetRow } from "./upsets/result.js";
export type { UpsetClass } from "./upsets/verdicts.js";
