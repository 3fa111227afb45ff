// In place of src/host/ghdl.ts.
import { InputError } from "../../../src/support/errors.js";

export async function runGhdl(): Promise<never> {
  throw new InputError("VHDL is read through GHDL, which cannot run in a browser", {
    hint: "convert the design on your machine with ghdl synth --out=verilog, and upload that",
  });
}
