export { compare, type CompareOptions, type Comparison, type Witness } from "./compare.js";
