import { Op } from "../../circuit/netlist.js";
import { escapeHtml } from "../escape.js";
import { printable } from "../inline.js";
import { PALETTE } from "../theme.js";
import type { GraphNode, Point, Size } from "./graph-layout.js";
import { type Mark, MARK_COLORS, MARK_FILLS, rounded, shortened, svgText, textWidth } from "./svg.js";
import { type TableFace, tableSize, tableSvg } from "./truth-table.js";

/** One thing in a schematic. A flip-flop is drawn twice, as a source on the left and a sink on the right. */
export interface Part {
  readonly shape: Op | "output" | "next" | "elsewhere";
  readonly name: string;
  readonly pins: number;
  /** `1`, or `1/0` for good and faulty. */
  readonly value?: string;
  /** Stands in place of a value. */
  readonly label?: string;
  /** A 1 for each pin that has a bubble. */
  readonly inverted?: string;
  /** Drawn in place of the symbol. */
  readonly table?: TableFace;
  readonly mark?: Mark;
  readonly tooltip?: string;
}

const [BODY, LEAD, PIN_PITCH, BUBBLE] = [34, 6, 12, 3];
const isGate = ({ shape }: Part): boolean => typeof shape === "number" && shape > Op.FlipFlop && shape < Op.Tie0;

function labelOf({ name, value, label, shape }: Part): string {
  if (shape === Op.Tie0 || shape === Op.Tie1) return String(shape - Op.Tie0);
  return shortened(name) + (value ? ` = ${value}` : label ? `: ${label}` : "");
}

const bodyOf = ({ table, pins }: Part): Size =>
  table ? tableSize(table) : { width: BODY, height: Math.max(28, PIN_PITCH * pins) };

export function nodeOf(part: Part): GraphNode {
  const { shape, pins } = part;
  const column = shape === "output" || shape === "next" ? "last" : undefined;
  if (!isGate(part)) return { width: 22 + textWidth(labelOf(part)), height: 20, pins, column };
  const { width, height } = bodyOf(part);
  return {
    width: LEAD + width + 12 + Math.max(textWidth(shortened(part.name)), textWidth(part.label ?? "")),
    height,
    pins,
  };
}

/** Path data for a gate's body, which is `BODY` wide, `2 * half` tall and centred on y = 0. */
function outline(op: Part["shape"], half: number): string {
  const shield = (back: number): string =>
    `M${back},${-half}Q${0.7 * BODY},${-half} ${BODY},0Q${0.7 * BODY},${half} ${back},${half}Q${back + 10},0 ${back},${-half}Z`;
  switch (op) {
    case Op.Buf:
    case Op.Not:
      return `M8,-11L${BODY},0L8,11Z`;
    case Op.And:
    case Op.Nand:
      return `M0,${-half}H${BODY - 16}A16,${half} 0 0 1 ${BODY - 16},${half}H0Z`;
    case Op.Or:
    case Op.Nor:
      return shield(0);
    case Op.Xor:
    case Op.Xnor:
      return `${shield(5)}M0,${-half}Q10,0 0,${half}Q10,0 0,${-half}`;
    default:
      return `M0,${-half}H${BODY}V${half}H0Z`;
  }
}

const pinHeight = (pin: number, pins: number, height: number): number => rounded(((pin + 0.5) / pins - 0.5) * height);

function symbolSvg({ shape, pins, inverted = "" }: Part, height: number, paint: string): string {
  const inverts = shape === Op.Not || shape === Op.Nand || shape === Op.Nor || shape === Op.Xnor;
  const inside = shape === Op.Cover ? "LUT" : shape === Op.Const0 ? "0" : shape === Op.Const1 ? "1" : undefined;
  const bubbles = Array.from(inverted, (bit, pin) => {
    const y = pinHeight(pin, pins, height);
    // The back of an OR is a parabola, 5 deep.
    const back = shape === Op.Or ? 5 * (1 - ((2 * y) / height) ** 2) : 0;
    return bit === "1" ? `<circle cx="${rounded(LEAD + back - BUBBLE)}" cy="${y}" r="${BUBBLE}" ${paint}/>` : "";
  });
  return [
    `<path transform="translate(${LEAD} 0)" d="${outline(shape, height / 2)}" ${paint}/>`,
    inverts ? `<circle cx="${LEAD + BODY + BUBBLE}" r="${BUBBLE}" ${paint}/>` : "",
    ...bubbles,
    inside ? svgText(LEAD + BODY / 2, 0, inside, { size: 9, color: "#555555" }) : "",
  ].join("");
}

function gateSvg(part: Part, { width, height }: GraphNode, paint: string, wire: string): string {
  const { pins, value, label, table } = part;
  const leads = Array.from({ length: pins }, (_, pin) => `M0,${pinHeight(pin, pins, height)}h${LEAD + 10}`);
  const right = rounded(LEAD + bodyOf(part).width);
  const labelX = right + 9;
  return [
    `<path d="${leads.join("")}" stroke="${PALETTE.ink}" fill="none"/>`,
    `<path d="M${right},0H${rounded(width)}" ${wire}/>`,
    table
      ? `<g transform="translate(${LEAD} ${-height / 2})">${tableSvg(table, paint)}</g>`
      : symbolSvg(part, height, paint),
    label ? svgText(labelX, 9, label, { anchor: "start", bold: true }) : "",
    svgText(labelX, -8, shortened(part.name), { anchor: "start" }),
    value
      ? svgText(labelX, 9, value, {
          anchor: "start",
          bold: true,
          color: value.length > 1 ? MARK_COLORS.active : PALETTE.ink,
        })
      : "",
  ].join("");
}

function terminalSvg(part: Part, { width: exact }: GraphNode, paint: string): string {
  const width = rounded(exact);
  const text = labelOf(part);
  if (part.shape === "elsewhere") return svgText(width - 3, 0, text, { anchor: "end", color: "#666666" });
  const isRegister = part.shape === Op.FlipFlop || part.shape === "next";
  const box = isRegister ? `M0,-10H${width}V10H0ZM0,2L6,5.5L0,9` : `M0,-9H${width - 8}L${width},0L${width - 8},9H0Z`;
  return `<path d="${box}" ${paint}/>${svgText(width / 2 + (isRegister ? 2 : -2), 0, text)}`;
}

export function wireStyle(mark: Mark | undefined): string {
  return `fill="none" stroke="${mark ? MARK_COLORS[mark] : "#555555"}"${mark ? ' stroke-width="2.4"' : ""}`;
}

/** `active` is whether the part's own net is on a sensitized path. */
export function partSvg(part: Part, node: GraphNode, centre: Point, active: boolean): string {
  const mark = part.mark ?? (active ? "active" : undefined);
  const paint = mark
    ? `fill="${MARK_FILLS[mark]}" stroke="${MARK_COLORS[mark]}" stroke-width="2"`
    : `fill="#f7f7f7" stroke="${PALETTE.ink}"`;
  const body = isGate(part)
    ? gateSvg(part, node, paint, wireStyle(active ? "active" : undefined))
    : terminalSvg(part, node, paint);
  const tooltip = `<title>${escapeHtml(printable(part.tooltip ?? part.name))}</title>`;
  return `<g transform="translate(${rounded(centre.x - node.width / 2)} ${rounded(centre.y)})">${tooltip}${body}</g>`;
}
