// Three values, by the definition: a gate is known if every reading of its unknown pins gives the same value.
import { faninsOf, nextStateNets, sourceCount } from "../../src/circuit/netlist.js";
import { gateValue } from "../support/brute-force.js";

function ternaryGate(op, cover, pins) {
  const at = pins.indexOf("x");
  if (at < 0) return Number(gateValue(op, cover, pins));
  const [low, high] = [0, 1].map((bit) => ternaryGate(op, cover, pins.with(at, bit)));
  return low === high ? low : "x";
}

/** The outputs, cycle by cycle. `upsets` are faults. */
export function ternaryResponse(netlist, inputs, state = "", upsets = []) {
  return inputs.map((input, cycle) => {
    const values = [...input, ...state].map((bit) => (bit === "x" ? bit : Number(bit)));
    for (const { flipflop } of upsets.filter((upset) => upset.cycle === cycle + 1)) {
      const net = netlist.names.indexOf(flipflop);
      if (values[net] !== "x") values[net] ^= 1;
    }
    for (let net = sourceCount(netlist); net < netlist.names.length; net++) {
      const pins = Array.from(faninsOf(netlist, net), (fanin) => values[fanin]);
      values.push(ternaryGate(netlist.ops[net], netlist.covers[net], pins));
    }
    state = Array.from(nextStateNets(netlist), (net) => values[net]);
    return Array.from(netlist.outputs, (net) => values[net]).join("");
  });
}

/** `pattern:output` for each bit that is known in both and differs. */
export const failures = (ours, theirs) =>
  ours.flatMap((row, i) =>
    [...row].flatMap((bit, o) => (["01", "10"].includes(bit + theirs[i][o]) ? [`${i}:${o}`] : [])),
  );

export const contradicts = (ours, theirs) => failures(ours, theirs).length > 0;
