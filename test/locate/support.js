// Locating, by the definitions: inject, and look.
import { applyFaults, editNetlist } from "../../src/circuit/apply.js";
import { faultText } from "../../src/circuit/fault.js";
import { faninsOf, fanoutCone, isMacro, isTie } from "../../src/circuit/netlist.js";
import { branchOf, stuckAt } from "../../src/circuit/sites.js";
import { read } from "../../src/formats/read.js";
import { allBits, functionOf, response } from "../support/brute-force.js";
import { randomCircuit } from "../support/random-circuits.js";

const netsOf = (netlist) => [...netlist.names.keys()].filter((net) => !isTie(netlist, net));
export const macrosOf = (netlist) => netsOf(netlist).filter((net) => isMacro(netlist, net));

export const flipsOf = (netlist, net) =>
  allBits(faninsOf(netlist, net).length).map((row) => ({ kind: "flip", macro: netlist.names[net], row }));

export const allFlips = (netlist) => macrosOf(netlist).flatMap((net) => flipsOf(netlist, net));

export function allWireFaults(netlist) {
  const sites = netsOf(netlist).map((net) => ({ at: "stem", net }));
  const rewires = [];
  netlist.outputs.forEach((net, output) => {
    sites.push({ at: "output", net, output });
    for (const to of netsOf(netlist).filter((other) => other !== net))
      rewires.push({ kind: "rewire", net: netlist.names[net], output: true, to: netlist.names[to] });
  });
  for (const sink of macrosOf(netlist)) {
    const cone = fanoutCone(netlist, sink);
    for (let pin = netlist.faninStart[sink]; pin < netlist.faninStart[sink + 1]; pin++) {
      sites.push({ at: "pin", net: netlist.fanins[pin], sink, pin });
      for (const to of netsOf(netlist).filter((net) => !cone[net] && net !== netlist.fanins[pin]))
        rewires.push({ kind: "rewire", ...branchOf(netlist, sink, pin), to: netlist.names[to] });
    }
  }
  return [...sites.flatMap((site) => [0, 1].map((value) => stuckAt(netlist, site, value))), ...rewires];
}

export const textOf = (faults) => faults.map(faultText).sort().join(", ");

export const sameFunction = (a, b) => functionOf(a.netlist).join() === functionOf(b.netlist).join();

/** Whether the model with `faults` in it gives `outputs`, wherever those are known. */
export function explains({ netlist }, faults, { patterns, outputs }) {
  return response(editNetlist(netlist, faults), patterns).every((given, i) =>
    [...given].every((bit, output) => outputs[i][output] === "x" || outputs[i][output] === bit),
  );
}

export const truthOf = (circuit) => ({
  patterns: allBits(circuit.inputs.length),
  outputs: functionOf(circuit.netlist),
});

export const logOf = ({ patterns, outputs }) =>
  read(patterns.map((pattern, i) => `${pattern} ${outputs[i]}\n`).join(""), "chip.log");

/** A random model, and a chip that differs from it by the faults that `draw` gives. */
export function brokenPair(random, shape, draw) {
  for (;;) {
    const model = randomCircuit(random, shape);
    const faults = draw(model.netlist);
    const chip = applyFaults(model, faults);
    if (!sameFunction(model, chip)) return { model, chip, faults };
  }
}

export function pickSeveral(random, items, count) {
  const left = [...items];
  return Array.from({ length: Math.min(count, left.length) }, () => left.splice(random.below(left.length), 1)[0]);
}
