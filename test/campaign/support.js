import { startState } from "../../src/circuit/circuit.js";
import { lowerNetlist } from "../../src/circuit/lower.js";
import { findNet, nextStateNets } from "../../src/circuit/netlist.js";

const bits = { zero: 0, not: (a) => 1 - a, and: (a, b) => a & b };

/** Gate by gate and cycle by cycle, in two values: the outputs, and the state after the last edge. */
export function plainRun(circuit, patterns, start) {
  const { netlist, open, faults } = circuit;
  const next = Array.from(nextStateNets(netlist));
  let state = Array.from(startState(circuit, start), (bit) => Number(bit === "1"));
  const outputs = patterns.map((pattern, index) => {
    const now = faults.filter(({ cycle }) => cycle === index + 1);
    for (const { flipflop } of now) if (flipflop) state[circuit.flipflops.indexOf(flipflop)] ^= 1;
    const glitched = now.filter(({ net }) => net).map(({ net }) => findNet(netlist, net));
    const sources = [...Array.from(pattern, Number), ...state];
    const nets = lowerNetlist(bits, netlist, sources, (value, net) => value ^ Number(glitched.includes(net)));
    const openNets = open && lowerNetlist(bits, open, sources.slice(0, open.inputCount));
    state = next.map((net) => nets[net]);
    return Array.from(netlist.outputs, (net, i) => (openNets?.[open.outputs[i]] ? "x" : nets[net])).join("");
  });
  return { outputs, state: state.join("") };
}
