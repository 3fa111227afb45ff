import { NetlistBuilder } from "../../../src/circuit/builder.js";
import { makeCircuit, tableParts } from "../../../src/circuit/circuit.js";
import { Op } from "../../../src/circuit/netlist.js";
import { harden } from "../../../src/harden/harden.js";
import { Random } from "../../../src/support/random.js";
import { fiveStates } from "../../harden/support.js";
import { randomCircuit, randomMachine } from "../../support/random-circuits.js";

/** Keywords of both languages, names that differ only in case, buses, and the names that the writers use themselves. */
export function awkwardNetlist() {
  const builder = new NetlistBuilder("2 entity");
  const inputs = ["clk", "rst", "1GAT(0)", "wire", "In", "in", "bus[1]", "bus[0]", "a'", "state"].map((name) =>
    builder.input(name),
  );
  const flipflops = ["P.0", "signal", "q[1]", "q[0]", "p1"];
  const state = flipflops.map((name) => builder.net(name));
  flipflops.forEach((name, i) => {
    const enable = builder.gate(
      ["a__b_", "é */ `x", '"; $finish; //', "10", "FORCED"][i],
      Op.Nand,
      inputs.slice(2 * i, 2 * i + 2),
    );
    builder.flipflop(name, builder.gate(`end\n${i}`, Op.Xor, [enable, state[(i + 1) % 5]]), "01"[i % 2]);
  });
  builder.gate("output", Op.Xnor, state);
  builder.gate("busB<31>", Op.Nor, [builder.net("output"), state[0]]);
  for (const name of ["q[1]", "q[0]", "output", "busB<31>", "signal"]) builder.output(name);
  return makeCircuit({ netlist: builder.build() });
}

/** Awkward states, open outputs, and a last state that nothing leads to. */
export function awkwardTable() {
  const { table } = randomMachine(new Random(11), { inputs: 2, outputs: 3, states: 6, gaps: 10 });
  const states = ["0", "begin", "next_state", "S0", "s0", "a-b", "lost"];
  const rows = [...table.rows, { from: 6, input: "--", to: 0, output: "111" }];
  return makeCircuit(tableParts({ ...table, name: "module", inputs: ["state", "x y"], states, rows }));
}

export const CORRECTING = {
  "hamming on the five states": () => harden(fiveStates()),
  "secded on a one-hot table": () => harden(awkwardTable(), { scheme: "secded", encoding: "onehot", recovery: "S0" }),
  "tmr on a one-hot table": () => harden(awkwardTable(), { scheme: "tmr", encoding: "onehot" }),
  "hamming on a netlist": () => harden(awkwardNetlist()),
  "tmr on a netlist": () => harden(awkwardNetlist(), { scheme: "tmr" }),
};

export const OTHERS = {
  "safe on a Johnson table": () => harden(awkwardTable(), { scheme: "safe", encoding: "johnson" }),
  "part of a register": () => harden(fiveStates(), { scheme: "secded", registers: ["e0"] }),
  "a plain table without inputs": () => randomMachine(new Random(3), { inputs: 0, outputs: 2, states: 2 }),
  "a plain netlist": awkwardNetlist,
  "combinational gates and tables": () => randomCircuit(new Random(9), { inputs: 5, outputs: 30, gates: 60, luts: 60 }),
};
