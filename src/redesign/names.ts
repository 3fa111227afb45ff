import type { Circuit } from "../circuit/circuit.js";
import { findNet } from "../circuit/netlist.js";

/** Gives `stem`, or `stem_2` and so on: a name that no net or port of the circuit has, and that was not given before. */
export function namerFor({ netlist, outputs, design }: Circuit): (stem: string) => string {
  const taken = new Set([...outputs, ...(design?.ports.map(({ name }) => name) ?? [])]);
  return (stem) => {
    let name = stem;
    for (let suffix = 2; taken.has(name) || findNet(netlist, name) !== undefined; suffix++) name = `${stem}_${suffix}`;
    taken.add(name);
    return name;
  };
}
