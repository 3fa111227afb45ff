import { tagged, withHidden } from "../../support/tag.js";
import { escapeHtml } from "../escape.js";
import { printable } from "../inline.js";
import { CLASS_COLORS, FONT, PALETTE } from "../theme.js";
import type { Picture } from "./picture.js";
import type { Target } from "./targets.js";

/** What a mark in a picture stands for. */
export const MARK_COLORS = {
  fault: PALETTE.vermilion,
  candidate: PALETTE.orange,
  active: PALETTE.blue,
  highlight: PALETTE.green,
  former: "#bbbbbb",
  partial: CLASS_COLORS.partial,
  redundant: CLASS_COLORS.redundant,
  unknown: CLASS_COLORS.unknown,
} as const;
export type Mark = keyof typeof MARK_COLORS;
export const MARK_FILLS: Readonly<Record<Mark, string>> = {
  fault: "#fbe0d0",
  candidate: "#fdf0d0",
  active: "#dcedf8",
  highlight: "#d5f2e9",
  former: "#ffffff",
  partial: "#fdf0d0",
  redundant: "#f6e3ee",
  unknown: "#e4e4e4",
};

export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly body: string;
  readonly targets?: readonly Target[];
}

export const rounded = (value: number): number => Math.round(value * 10) / 10;

/** No font is at hand to measure with, so this errs on the wide side. */
export const textWidth = (text: string, size: number = 11): number => 0.64 * size * text.length;

export function shortened(text: string, most: number = 22): string {
  const letters = [...printable(text)];
  return letters.length <= most
    ? letters.join("")
    : `${letters.slice(0, most / 2).join("")}…${letters.slice(1 - most / 2).join("")}`;
}

export interface TextStyle {
  readonly anchor?: "start" | "middle" | "end";
  readonly size?: number;
  readonly color?: string;
  readonly bold?: boolean;
  /** A white edge, for text that lies on a wire. */
  readonly halo?: boolean;
}

/** The only way that a user's text gets into a picture. `y` is the middle of the line. */
export function svgText(
  x: number,
  y: number,
  text: string,
  { anchor = "middle", size = 11, color = PALETTE.ink, bold, halo }: TextStyle = {},
): string {
  const style = `text-anchor="${anchor}" font-size="${size}" fill="${color}"${bold ? ' font-weight="bold"' : ""}`;
  const edge = halo ? ' stroke="white" stroke-width="3" paint-order="stroke"' : "";
  return `<text x="${rounded(x)}" y="${rounded(y + 0.35 * size)}" ${style}${edge}>${escapeHtml(printable(text))}</text>`;
}

export interface Heading {
  readonly title: string;
  readonly remarks: readonly string[];
  readonly legend: readonly (readonly [Mark, string])[];
}

const MARGIN = 14;
const LINE_HEIGHT = 17;

/** The drawing under its title and over its legend. */
export function framed(drawing: Drawing, { title, remarks, legend }: Heading): Picture {
  const top = MARGIN + LINE_HEIGHT * (1 + remarks.length) + 8;
  const legendTop = top + drawing.height + 20;
  const lineWidths = [
    textWidth(title, 14),
    ...remarks.map((text) => textWidth(text, 10)),
    ...legend.map(([, text]) => 18 + textWidth(text, 10)),
  ];
  const width = Math.ceil(2 * MARGIN + Math.max(drawing.width, ...lineWidths));
  const height = Math.ceil(legendTop + LINE_HEIGHT * legend.length);
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONT}">`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    svgText(MARGIN, MARGIN + 6, title, { anchor: "start", size: 14, bold: true }),
    ...remarks.map((text, i) =>
      svgText(MARGIN, MARGIN + 6 + LINE_HEIGHT * (i + 1), text, { anchor: "start", color: "#555555" }),
    ),
    `<g transform="translate(${MARGIN} ${top})">${drawing.body}</g>`,
    ...legend.map(([mark, text], i) => {
      const y = legendTop + LINE_HEIGHT * i;
      const swatch = `<rect x="${MARGIN}" y="${rounded(y - 5)}" width="12" height="10" fill="${MARK_FILLS[mark]}" stroke="${MARK_COLORS[mark]}" stroke-width="2"/>`;
      return swatch + svgText(MARGIN + 18, y, text, { anchor: "start" });
    }),
    "</svg>",
  ].join("\n");
  const caption = [...remarks, ...legend.map(([, text]) => text)].join("\n");
  const targets = drawing.targets?.map((target): Target => {
    const [x, y] = target.at;
    return { ...target, at: [rounded(MARGIN + x), rounded(top + y)] };
  });
  return withHidden(tagged("Picture", { title, caption, svg }), { targets });
}
