// The definitions, read as plainly as possible. Shares no evaluation code with the engine.
import { faninsOf, nextStateNets, Op, sourceCount } from "../../src/circuit/netlist.js";

export const allBits = (width) =>
  Array.from({ length: 2 ** width }, (_, n) => (width === 0 ? "" : n.toString(2).padStart(width, "0")));

export function gateValue(op, cover, pins) {
  const ones = pins.filter(Boolean).length;
  if (op === Op.Cover) {
    const listed = cover.cubes.some((cube) => pins.every((bit, i) => cube[i] === "-" || Number(cube[i]) === bit));
    return listed ? cover.value : 1 - cover.value;
  }
  if (op === Op.Buf || op === Op.And) return ones === pins.length;
  if (op === Op.Not || op === Op.Nand) return ones !== pins.length;
  if (op === Op.Or || op === Op.Nor) return ones > 0 === (op === Op.Or);
  if (op === Op.Xor || op === Op.Xnor) return (ones % 2 === 1) === (op === Op.Xor);
  return op === Op.Const1 || op === Op.Tie1;
}

/** One cycle on known bits. The nets named in `glitched` are complemented. */
export function step(netlist, input, state = "", glitched = []) {
  const flip = (net) => glitched.filter((name) => name === netlist.names[net]).length % 2;
  const values = [...input, ...state].map((bit, net) => bit ^ flip(net));
  for (let net = sourceCount(netlist); net < netlist.names.length; net++) {
    const pins = Array.from(faninsOf(netlist, net), (fanin) => values[fanin]);
    values.push(gateValue(netlist.ops[net], netlist.covers[net], pins) ^ flip(net));
  }
  const read = (nets) => Array.from(nets, (net) => values[net]).join("");
  return { values, output: read(netlist.outputs), next: read(nextStateNets(netlist)) };
}

/** The outputs, cycle by cycle, from a known state. */
export function response(netlist, inputs, state = "") {
  return inputs.map((input) => {
    const cycle = step(netlist, input, state);
    state = cycle.next;
    return cycle.output;
  });
}

/** The outputs of a combinational netlist on every input. */
export const functionOf = (netlist) => response(netlist, allBits(netlist.inputCount));
