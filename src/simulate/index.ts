export { type Run, simulate, type SimulateOptions, type Simulation } from "./simulate.js";
