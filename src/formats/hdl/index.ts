export { writeVerilogDropin } from "./dropin/verilog.js";
export { writeVhdlDropin } from "./dropin/vhdl.js";
export type { TestbenchOptions } from "./experiment.js";
export { writeVerilog } from "./verilog.js";
export { writeVerilogTestbench } from "./verilog-testbench.js";
export { writeVhdl } from "./vhdl.js";
export { writeVhdlTestbench } from "./vhdl-testbench.js";
