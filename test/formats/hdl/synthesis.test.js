import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeVerilog } from "../../../src/formats/hdl/index.js";
import { harden } from "../../../src/harden/harden.js";
import { loadCircuit } from "../../../src/host/load.js";
import { Random } from "../../../src/support/random.js";
import { classifyUpsets } from "../../../src/upsets/classify-upsets.js";
import { step } from "../../support/brute-force.js";
import { program, scratchFolder, sharedPath } from "../../support/outside.js";
import { elaborated as loadBack } from "../rtl/support.js";
import { awkwardNetlist, CORRECTING, OTHERS } from "./samples.js";

test.for(Object.entries({ ...CORRECTING, ...OTHERS }))("%s loads back the same on every code", async ([, make]) => {
  const [circuit, random] = [await make(), new Random()];
  const { netlist } = await loadBack(writeVerilog(circuit));
  expect(netlist.powerup).toBe(circuit.netlist.powerup);
  const sequential = circuit.flipflops.length > 0;
  for (let trial = 0; trial < 300; trial++) {
    const [input, state] = [random.bits(circuit.inputs.length), random.bits(circuit.flipflops.length)];
    const { output, next } = step(circuit.netlist, input, state);
    expect(step(netlist, (sequential ? "0" : "") + input, state)).toMatchObject({ output, next });
    if (sequential) expect(step(netlist, "1" + input, state).next).toBe(circuit.reset);
  }
});

test("awkward ports come back under their own names, and the added ones make way", async () => {
  const { inputs, outputs } = awkwardNetlist();
  expect(await loadBack(writeVerilog(awkwardNetlist()))).toMatchObject({ inputs: ["rst_2", ...inputs], outputs });
});

/** The circuit after the `synth` of the Yosys on PATH, loaded as a user would load it. */
function synthesized(context, circuit) {
  const cwd = scratchFolder(context);
  writeFileSync(join(cwd, "design.v"), writeVerilog(circuit));
  const script = "read_verilog design.v; synth -flatten -auto-top; write_verilog -noattr gates.v";
  execFileSync(program(context, "yosys"), ["-q", "-p", script], { cwd });
  return loadCircuit(join(cwd, "gates.v"));
}

test.for(Object.entries(CORRECTING))(
  "after Yosys, %s has every flip-flop and masks every upset",
  async ([, make], context) => {
    const hard = await make();
    const gates = await synthesized(context, hard);
    expect(gates.flipflops).toHaveLength(hard.flipflops.length);
    const { total, masked } = await classifyUpsets(gates);
    expect([total, masked]).toEqual([(await classifyUpsets(hard)).total, total]);
  },
);

test("after Yosys, a code word too wide to list its states is still proved", async (context) => {
  const hard = await harden(await loadCircuit(sharedPath(context, "data/iscas89/s1423.bench")));
  const proof = await classifyUpsets(await synthesized(context, hard), { engine: "symbolic" });
  expect(proof).toMatchObject({ total: 81, masked: 81 });
});
