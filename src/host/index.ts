export { load, loadCircuit, type LoadOptions } from "./load.js";
export { save, type SaveOptions } from "./save.js";
