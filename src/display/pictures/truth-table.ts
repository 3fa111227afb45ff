// A small macro drawn as its truth table.
import { type Cover, truthTable } from "../../circuit/cover.js";
import { cubesMeet } from "../../circuit/cube.js";
import { faninsOf } from "../../circuit/netlist.js";
import type { Signals } from "../../explain/signals.js";
import { toBits } from "../../support/bits.js";
import { PALETTE } from "../theme.js";
import type { Scene } from "../view.js";
import type { Size } from "./graph-layout.js";
import { markedFaults } from "./marks.js";
import { type Mark, MARK_COLORS, rounded, shortened, svgText, textWidth } from "./svg.js";

export const MOST_TABLE_PINS = 4;

interface TableRow {
  readonly bits: string;
  /** `1`, or `1/0` where the row is flipped. */
  readonly value: string;
  /** Whether the good circuit, and the faulty one, may be using the row. */
  readonly good: boolean;
  readonly faulty: boolean;
  readonly mark?: Mark;
}

export interface TableFace {
  readonly pins: readonly string[];
  readonly rows: readonly TableRow[];
}

const [ROW_HEIGHT, VALUE_WIDTH, TEXT_SIZE, PADDING] = [12, 26, 10, 3];

export function tableFace(scene: Scene, net: number, cover: Cover, signals?: Signals): TableFace {
  const { netlist, faults: builtIn } = scene.circuit;
  const [good, faulty] = [signals?.good, signals?.faulty].map((side) =>
    side?.pins
      .slice(netlist.faninStart[net], netlist.faninStart[net + 1])
      .join("")
      .replaceAll("x", "-"),
  );
  const flips = markedFaults(scene).flatMap(([mark, faults]) =>
    faults.flatMap((fault) => (fault.kind === "flip" && fault.macro === netlist.names[net] ? [{ mark, fault }] : [])),
  );
  const rows = Array.from(truthTable(cover), (bit, row): TableRow => {
    const bits = toBits(row, cover.width);
    const flip = flips.findLast(({ fault }) => fault.row === bits);
    const before = flip && builtIn.includes(flip.fault) ? 1 - bit : bit;
    const uses = (pins?: string): boolean => pins !== undefined && cubesMeet(pins, bits);
    const value = flip?.mark === "fault" ? `${before}/${1 - before}` : String(bit);
    return { bits, value, good: uses(good), faulty: uses(faulty), mark: flip?.mark };
  });
  return { pins: Array.from(faninsOf(netlist, net), (fanin) => shortened(netlist.names[fanin], 10)), rows };
}

const columnWidths = ({ pins }: TableFace): number[] => pins.map((pin) => 7 + textWidth(pin, TEXT_SIZE));

export function tableSize(table: TableFace): Size {
  const width = columnWidths(table).reduce((sum, column) => sum + column, 2 * PADDING + VALUE_WIDTH);
  return { width, height: 2 * PADDING + ROW_HEIGHT * (1 + table.rows.length) };
}

/** From its top left corner. */
export function tableSvg(table: TableFace, paint: string): string {
  const { width, height } = tableSize(table);
  let left = PADDING;
  const centres = columnWidths(table).map((column) => (left += column) - column / 2);
  const rows = table.rows.map(({ bits, value, good, faulty, mark }, row) => {
    const top = PADDING + ROW_HEIGHT * (row + 1);
    const box = (style: string): string =>
      `<rect x="2" y="${top}" width="${rounded(width - 4)}" height="${ROW_HEIGHT}" ${style}/>`;
    const text = (x: number, cell: string, color: string): string =>
      svgText(x, top + ROW_HEIGHT / 2, cell, { size: TEXT_SIZE, color, bold: good || mark !== undefined });
    const ink = good ? "white" : PALETTE.ink;
    return [
      good ? box('fill="#444444"') : faulty ? box(`fill="none" stroke="${PALETTE.ink}"`) : "",
      mark
        ? `<rect x="${rounded(left + 2)}" y="${top}" width="${VALUE_WIDTH - 1}" height="${ROW_HEIGHT}" fill="${MARK_COLORS[mark]}"/>`
        : "",
      ...Array.from(bits, (bit, pin) => text(centres[pin], bit, ink)),
      text(left + 1 + VALUE_WIDTH / 2, value, mark ? "white" : ink),
    ].join("");
  });
  return [
    `<rect width="${rounded(width)}" height="${height}" ${paint}/>`,
    `<path d="M0,${PADDING + ROW_HEIGHT}H${rounded(width)}M${rounded(left + 2)},0V${height}" stroke="#999999"/>`,
    ...table.pins.map((pin, i) => svgText(centres[i], 1 + ROW_HEIGHT / 2, pin, { size: TEXT_SIZE })),
    ...rows,
  ].join("");
}
