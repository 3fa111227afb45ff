export { type Loaded, read, type ReadOptions } from "./read.js";
