import { expect, test } from "vitest";
import { NetlistBuilder } from "../../src/circuit/builder.js";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { Op } from "../../src/circuit/netlist.js";
import { read } from "../../src/formats/read.js";
import { cost, costs, costTable } from "../../src/harden/cost.js";
import { harden } from "../../src/harden/harden.js";
import { Random } from "../../src/support/random.js";
import { ENCODINGS } from "../../src/synthesize/encodings.js";
import { randomMachine } from "../support/random-circuits.js";
import { fiveStates } from "./support.js";

function wideAnd(width) {
  const builder = new NetlistBuilder("and");
  const pins = Array.from({ length: width }, (_, i) => builder.input(`a${i}`));
  builder.flipflop("stuck", builder.gate("zero", Op.Const0, []), "0");
  builder.output("y", builder.gate("y", Op.And, pins));
  return makeCircuit({ netlist: builder.build() });
}

test("an AND of sixteen takes five tables of four inputs in two levels, and a constant flip-flop goes", async () => {
  const circuit = wideAnd(16);
  expect(await cost(circuit)).toEqual({ flipflops: 0, luts: 5, depth: 2 });
  expect(await cost(wideAnd(6), { lut: 6 })).toEqual({ flipflops: 0, luts: 1, depth: 1 });
});

test("the copies of tmr survive, and so do bits that no state sets", async () => {
  const encoding = { S0: "0000", S1: "0001", S2: "0010", S3: "0011", S4: "0100" };
  const { rows } = await costTable([
    await harden(fiveStates(), { scheme: "tmr" }),
    await harden(fiveStates(), { scheme: "tmr", encoding }),
  ]);
  expect(rows).toMatchObject([
    { circuit: "five", scheme: "tmr", encoding: "binary", flipflops: 9 },
    { circuit: "five", scheme: "tmr", encoding: "given", flipflops: 12 },
  ]);
});

test("a cost is computed once for a circuit", async () => {
  const hard = await harden(fiveStates());
  expect(await cost(hard)).toBe(await cost(hard));
});

test("the best encoding is the cheapest standard one if there is no time, and a search beats that", async () => {
  const machine = randomMachine(new Random(2), { inputs: 2, outputs: 1, states: 7 });
  const standard = await costs(await Promise.all(ENCODINGS.map((encoding) => harden(machine, { encoding }))));
  const least = Math.min(...standard.map(({ luts }) => luts));
  expect((await cost(await harden(machine, { encoding: "best", budget: 0 }))).luts).toBe(least);
  expect((await cost(await harden(machine, { encoding: "best", budget: Infinity }))).luts).toBeLessThan(least);
});

test("an asynchronous reset takes no look-up table", async () => {
  const text = `module stage (input clk, rst_n, input [3:0] d, output reg [3:0] q);
    always @(posedge clk or negedge rst_n) if (!rst_n) q <= 0; else q <= d;
  endmodule`;
  expect(await cost(await read(text, "stage.v"))).toEqual({ flipflops: 4, luts: 0, depth: 0 });
});
