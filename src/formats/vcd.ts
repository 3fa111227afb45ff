export { writeVcd } from "./vcd/write.js";
