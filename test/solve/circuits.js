// Circuits that take a solver to decide.
import { NetlistBuilder } from "../../src/circuit/builder.js";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { coverOfTable } from "../../src/circuit/cover.js";
import { nextStateNets, Op } from "../../src/circuit/netlist.js";

function widenedNetlist(netlist, inputCount, width) {
  const builder = new NetlistBuilder(netlist.name);
  const sources = netlist.names.slice(0, inputCount).map((name) => {
    const parts = Array.from({ length: width }, (_, i) => builder.input(`${name}_${i}`));
    return builder.gate(name, Op.And, parts);
  });
  sources.push(...netlist.names.slice(inputCount, netlist.inputCount).map((name) => builder.input(name)));
  const flipflops = netlist.names.slice(netlist.inputCount, netlist.inputCount + netlist.flipflopCount);
  const nets = builder.copyGates(netlist, [...sources, ...flipflops.map((name) => builder.net(name))]);
  nextStateNets(netlist).forEach((next, i) => builder.flipflop(flipflops[i], nets[next], netlist.powerup[i]));
  netlist.outputs.forEach((net, i) => builder.output(netlist.outputNames[i], nets[net]));
  return builder.build();
}

/** Each input becomes the AND of `width` new ones. That keeps every verdict, and hides it from simulation. */
export function widened(circuit, width) {
  const widen = (netlist) => netlist && widenedNetlist(netlist, circuit.inputs.length, width);
  return makeCircuit({ ...circuit, table: undefined, netlist: widen(circuit.netlist), open: widen(circuit.open) });
}

const SUM = coverOfTable(Uint8Array.of(0, 1, 1, 0, 1, 0, 0, 1));
const CARRY = coverOfTable(Uint8Array.of(0, 0, 0, 1, 0, 1, 1, 1));

/** An array multiplier, with its adders as gates or as `tables`. With `swapped` operands it shares no inner signal. */
export function multiplier(width, { tables = false, swapped = false } = {}) {
  const builder = new NetlistBuilder("multiplier");
  const operands = ["a", "b"].map((stem) => Array.from({ length: width }, (_, i) => builder.input(stem + i)));
  const [a, b] = swapped ? operands.reverse() : operands;
  const gate = (logic, ...pins) => builder.gate(builder.freshName("n"), logic, pins);
  const add = (x, y, z) => {
    if (tables) return [gate(SUM, z, y, x), gate(CARRY, z, y, x)];
    const half = gate(Op.Xor, x, y);
    return [gate(Op.Xor, half, z), gate(Op.Or, gate(Op.And, x, y), gate(Op.And, half, z))];
  };
  const zero = gate(Op.Const0);
  const total = new Array(2 * width).fill(zero);
  for (let row = 0; row < width; row++) {
    for (let i = 0; i < width; i++)
      [total[row + i], total[row + width]] = add(total[row + i], gate(Op.And, a[i], b[row]), total[row + width]);
  }
  total.forEach((net, i) => builder.output(`p${i}`, net));
  return makeCircuit({ netlist: builder.build() });
}
