export { load, loadCircuit, type LoadOptions } from "./load.js";
