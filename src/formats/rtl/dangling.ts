import { gateOf } from "../../synthesize/cells.js";
import type { Bit, Cell, YosysModule } from "../../synthesize/yosys.js";
import { PORT_MARK } from "./passes.js";

/** The gates that Yosys kept only because they drive the port of an instance. */
export function danglingGates({ ports, netnames }: YosysModule, cells: readonly Cell[]): Set<Cell> {
  const gates = new Map<Bit, { cell: Cell; pins: readonly Bit[] }>();
  const isWanted = ({ keep, [PORT_MARK]: port }: Readonly<Record<string, string>>): boolean => !!keep && !port;
  const kept = Object.values(netnames).filter(({ attributes }) => isWanted(attributes));
  const pending = [...Object.values(ports), ...kept].flatMap(({ bits }) => bits);
  for (const cell of cells) {
    const gate = gateOf(cell);
    if (gate && !gates.has(gate.output) && !isWanted(cell.attributes))
      gates.set(gate.output, { cell, pins: gate.pins });
    else for (const bits of Object.values(cell.connections)) for (const bit of bits) pending.push(bit);
  }
  for (let bit = pending.pop(); bit !== undefined; bit = pending.pop()) {
    pending.push(...(gates.get(bit)?.pins ?? []));
    gates.delete(bit);
  }
  return new Set(Array.from(gates.values(), ({ cell }) => cell));
}
