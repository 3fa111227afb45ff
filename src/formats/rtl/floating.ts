// Yosys makes a three-state driver only of a choice that has a z as one side. Here a z also passes through further
// choices, as in `a ? x : b ? y : 1'bz`.
import { addTo } from "../../support/multimap.js";
import type { Bit, Cell, YosysModule } from "../../synthesize/yosys.js";
import { lastBitOf } from "./wires.js";

const pin = ({ connections }: Cell, name: string): Bit => connections[name][0];

/** The module's cells, where each `$_MUX_` that may pass on a z has become a `$_TBUF_`. */
export function withThreeStates(flat: YosysModule, pulled: ReadonlySet<Bit>): [string, Cell][] {
  const { cells, ports } = flat;
  const all = Object.entries(cells);
  const muxes = all.map(([, cell]) => cell).filter(({ type }) => type === "$_MUX_");
  const buffers = all.map(([, cell]) => cell).filter(({ type }) => type === "$_TBUF_");
  if (buffers.length === 0 && !muxes.some((mux) => pin(mux, "A") === "z" || pin(mux, "B") === "z")) return all;

  // A net with a pull, a pad or several drivers has a value of its own.
  const resolved = new Set([
    ...pulled,
    ...Object.values(ports).flatMap((port) => (port.direction === "inout" ? port.bits : [])),
  ]);
  const driven = new Set<Bit>();
  for (const bit of [...muxes, ...buffers].map((cell) => pin(cell, "Y")))
    (driven.has(bit) ? resolved : driven).add(bit);
  const readers = new Map<Bit, Cell[]>();
  for (const mux of muxes) for (const bit of [pin(mux, "A"), pin(mux, "B")]) addTo(readers, bit, mux);

  let lastBit = lastBitOf(flat);
  /** What a floating bit carries, and when. */
  const floating = new Map<Bit, { data: Bit; enable: Bit }>([["z", { data: "0", enable: "0" }]]);
  for (const buffer of buffers)
    if (!resolved.has(pin(buffer, "Y")))
      floating.set(pin(buffer, "Y"), { data: pin(buffer, "A"), enable: pin(buffer, "E") });
  const passing = new Map<Cell, { data: Bit; enable: Bit }>();
  // The map grows while it is walked.
  for (const bit of floating.keys()) {
    for (const mux of readers.get(bit) ?? []) {
      if (passing.has(mux)) continue;
      const parts = { data: ++lastBit, enable: ++lastBit };
      passing.set(mux, parts);
      if (!resolved.has(pin(mux, "Y"))) floating.set(pin(mux, "Y"), parts);
    }
  }
  return all.flatMap(([name, cell]): [string, Cell][] => {
    const parts = passing.get(cell);
    if (!parts) return [[name, cell]];
    const [low, high] = ["A", "B"].map(
      (side) => floating.get(pin(cell, side)) ?? { data: pin(cell, side), enable: "1" },
    );
    const choice = (part: "data" | "enable"): Cell => ({
      ...cell,
      connections: { S: cell.connections.S, A: [low[part]], B: [high[part]], Y: [parts[part]] },
    });
    const buffer = {
      ...cell,
      type: "$_TBUF_",
      connections: { A: [parts.data], E: [parts.enable], Y: cell.connections.Y },
    };
    return [choice("data"), choice("enable"), buffer].map((made) => [name, made]);
  });
}
