// `===` and `!==` with an x or a z. Only the flat design shows whether the other side is open, or such a constant too.
import type { Bit, Cell, YosysModule } from "../../synthesize/yosys.js";
import { lastBitOf } from "./wires.js";

/** By Yosys's name for the comparison, a black box that keeps it from Yosys's passes. */
export const CASE_EQUALITY_CELLS: Readonly<Record<string, string>> = { eqx: "faultlab_eqx", nex: "faultlab_nex" };

export const CASE_EQUALITY_MODULES = Object.values(CASE_EQUALITY_CELLS)
  .map(
    (name) =>
      `attribute \\blackbox 1\nmodule \\${name}\n  wire input 1 \\A\n  wire input 2 \\B\n  wire output 3 \\Y\nend\n`,
  )
  .join("");

const isCaseEquality = ({ type }: Cell): boolean => Object.values(CASE_EQUALITY_CELLS).includes(type);

/** The module with gates for those cells. A bit that nothing drives is z, and any other net is 0 or 1. */
export function withCaseEqualityGates(flat: YosysModule): YosysModule {
  const all = Object.entries(flat.cells);
  if (!all.some(([, cell]) => isCaseEquality(cell))) return flat;
  const driven = new Set([
    ...Object.values(flat.ports).flatMap(({ direction, bits }) => (direction === "output" ? [] : bits)),
    ...all.flatMap(([, cell]) => {
      const { Y = [], Q = [] } = cell.connections;
      return cell.type.startsWith("$") || isCaseEquality(cell) ? [...Y, ...Q] : Object.values(cell.connections).flat();
    }),
  ]);
  const made: Bit[] = [];
  const lastBit = lastBitOf(flat);
  const gatesOf = (cell: Cell): Cell[] => {
    const { A, B, Y } = cell.connections;
    const gates: Cell[] = [];
    const gate = (type: string, pins: Cell["connections"], output: Bit = lastBit + made.length + 1): Bit => {
      gates.push({ ...cell, type, connections: { ...pins, Y: [output] } });
      if (Number(output) > lastBit) made.push(output);
      return output;
    };
    const levelOf = (side: readonly Bit[], i: number): Bit => {
      const bit = side[i] ?? (Number(cell.parameters.A_SIGNED) ? side[side.length - 1] : "0");
      return typeof bit === "number" && !driven.has(bit) ? "z" : bit;
    };
    const pairs = Array.from(A.length > B.length ? A : B, (_, i) => [levelOf(A, i), levelOf(B, i)]).filter(
      ([a, b]) => a !== b,
    );
    const differs = pairs.flat().some((bit) => bit === "x" || bit === "z")
      ? "1"
      : pairs.reduce<Bit>((any, [a, b]) => gate("$_OR_", { A: [any], B: [gate("$_XOR_", { A: [a], B: [b] })] }), "0");
    Y.forEach((bit, i) =>
      gate(
        i === 0 && cell.type === CASE_EQUALITY_CELLS.eqx ? "$_NOT_" : "$_BUF_",
        { A: [i === 0 ? differs : "0"] },
        bit,
      ),
    );
    return gates;
  };
  const cells = all.flatMap(([name, cell]) =>
    isCaseEquality(cell) ? gatesOf(cell).map((gate, i) => [`${name}$${i}`, gate]) : [[name, cell]],
  );
  const netnames = { ...flat.netnames, $identical: { bits: made, hide_name: 1, attributes: {} } };
  return { ...flat, cells: Object.fromEntries(cells), netnames };
}
