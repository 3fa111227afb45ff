export { type Loaded, read, type ReadOptions } from "./read.js";
export { write, type WriteOptions } from "./write.js";
