export {
  type TestbenchOptions,
  writeVerilog,
  writeVerilogTestbench,
  writeVhdl,
  writeVhdlTestbench,
} from "./hdl/index.js";
export { type Loaded, read, type ReadOptions } from "./read.js";
export type { FindFile, InputFile } from "./source.js";
export { write, type WriteOptions } from "./write.js";
