import { Op } from "../../circuit/netlist.js";
import type { Module } from "./module.js";

const POWER = /^(?:[adk]?v(?:dd|cc)[a-z\d_]*|[a-z]{0,4}vpwr[a-z\d_]*|(?:v[ad]|ka)?pwr|vpb|vnw|vbp)$/i;
const GROUND = /^(?:[adv]?gnd[a-z\d_]*|[ad]?v(?:ss|ee)[a-z\d_]*|vnb|vpw|vbn|vsubs?)$/i;

/** The level of a cell's pin whose name is that of a power pin. */
export function supplyLevel(pin: string): 0 | 1 | undefined {
  return POWER.test(pin) ? 1 : GROUND.test(pin) ? 0 : undefined;
}

/** Whether the name of a design's port says by itself that it is a supply. `vdd_ok` does not. */
export function isSupply(name: string): boolean {
  return /^(?:gnd|vdd|vss|vcc|vgnd|(?:v[ad]?|ka|lowlv)pwr(?:in)?|vpb|vnb)$/i.test(name);
}

/** Ties each net that leads to power pins, and that nothing drives, to its level. Gives those nets. */
export function tieSupplies(flat: Module): Set<number> {
  const tied = new Set<number>();
  if (flat.supplies.size === 0) return tied;
  const supplies = new Map(flat.supplies);
  const wires = new Map(
    flat.gates.filter(({ wiring, logic }) => wiring && logic === Op.Buf).map((gate) => [gate.output, gate.inputs[0]]),
  );
  // The map grows while it is walked.
  for (const [net, level] of supplies) if (wires.has(net)) supplies.set(wires.get(net) as number, level);
  for (const parts of [flat.gates, flat.flipflops, flat.latches, flat.threeStates])
    for (const { output } of parts) supplies.delete(output);
  for (const [output, level] of supplies) {
    if (level === undefined) continue;
    flat.tie(output, level, flat.line);
    flat.supplies.set(output, level);
    tied.add(output);
  }
  return tied;
}
