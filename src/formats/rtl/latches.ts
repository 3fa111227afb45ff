import type { Bit, Cell, YosysModule } from "../../synthesize/yosys.js";

/** Slang puts `enable ? data : x` before a latch. With a clock as the enable, that would make the clock data. */
export function withPlainLatches(flat: YosysModule): YosysModule {
  const cells = Object.values(flat.cells);
  const enables = new Map<Bit, Bit>(
    cells.flatMap(({ type, connections }) =>
      type.startsWith("$_DLATCH_") ? [[connections.D[0], connections.E[0]]] : [],
    ),
  );
  const plain = (cell: Cell): Cell => {
    const { A, B, S, Y } = cell.connections;
    if (cell.type !== "$_MUX_" || enables.get(Y[0]) !== S[0] || (A[0] !== "x" && B[0] !== "x")) return cell;
    return { ...cell, type: "$_BUF_", connections: { A: A[0] === "x" ? B : A, Y } };
  };
  if (enables.size === 0) return flat;
  return { ...flat, cells: Object.fromEntries(Object.entries(flat.cells).map(([name, cell]) => [name, plain(cell)])) };
}
