import { NetlistBuilder } from "../../src/circuit/builder.js";
import { makeCircuit, tableParts } from "../../src/circuit/circuit.js";
import { coverOfTable } from "../../src/circuit/cover.js";
import { Op } from "../../src/circuit/netlist.js";
import { allBits } from "./brute-force.js";

const GATES = [Op.And, Op.Nand, Op.Or, Op.Nor, Op.Xor, Op.Xnor, Op.Not, Op.Buf];
const numbered = (stem, count) => Array.from({ length: count }, (_, i) => stem + i);

/** A small netlist. `luts` is the share, in percent, of gates that are random truth tables. */
export function randomCircuit(random, { inputs = 4, outputs = 2, gates = 10, flipflops = 0, luts = 30 } = {}) {
  const builder = new NetlistBuilder("random");
  const nets = numbered("i", inputs).map((name) => builder.input(name));
  nets.push(...numbered("q", flipflops).map((name) => builder.net(name)));
  for (const name of numbered("g", gates)) {
    const op = random.pick(GATES);
    const width = op === Op.Not || op === Op.Buf ? 1 : 2 + random.below(2);
    const pins = Array.from({ length: width }, () => random.pick(nets));
    const lut = random.below(100) < luts && coverOfTable(Uint8Array.from(random.bits(2 ** width), Number));
    nets.push(builder.gate(name, lut || op, pins));
  }
  for (const name of numbered("q", flipflops)) builder.flipflop(name, random.pick(nets.slice(-gates)));
  for (const name of numbered("g", gates).slice(-outputs)) builder.output(name);
  return makeCircuit({ netlist: builder.build() });
}

/** A state table. `gaps` is the share, in percent, of rows and output bits that are left out. */
export function randomMachine(random, { inputs = 1, outputs = 1, states = 4, gaps = 0 } = {}) {
  const gap = () => random.below(100) < gaps;
  const rows = [];
  for (let from = 0; from < states; from++) {
    for (const input of allBits(inputs)) {
      const output = random.bits(outputs).replace(/./g, (bit) => (gap() ? "-" : bit));
      if (!gap()) rows.push({ from, input, to: random.below(states), output });
    }
  }
  const ports = { inputs: numbered("in", inputs), outputs: numbered("out", outputs) };
  return makeCircuit(
    tableParts({ name: "machine", ...ports, states: numbered("S", states), declaresReset: false, rows }),
  );
}
