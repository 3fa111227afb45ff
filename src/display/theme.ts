/** Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness. */
export const PALETTE = {
  blue: "#0072b2",
  orange: "#e69f00",
  green: "#009e73",
  vermilion: "#d55e00",
  sky: "#56b4e9",
  purple: "#cc79a7",
  yellow: "#f0e442",
  grey: "#999999",
  ink: "#222222",
} as const;

/** One colour for each class, in every picture. */
export const CLASS_COLORS = {
  detectable: PALETTE.blue,
  partial: PALETTE.orange,
  redundant: PALETTE.purple,
  masked: PALETTE.green,
  latent: PALETTE.sky,
  flagged: PALETTE.yellow,
  silent: PALETTE.vermilion,
  unknown: PALETTE.grey,
  // A kind of unknown, so a darker grey.
  undetectable: "#555555",
  undecided: PALETTE.grey,
  detected: PALETTE.blue,
  undetected: PALETTE.grey,
  es: PALETTE.vermilion,
  eu: PALETTE.orange,
  os: PALETTE.blue,
  ou: PALETTE.sky,
} as const;
export type ClassName = keyof typeof CLASS_COLORS;

/** A Vega-Lite colour scale over the given classes. */
export function classScale(classes: readonly ClassName[]): { domain: string[]; range: string[] } {
  return { domain: [...classes], range: classes.map((name) => CLASS_COLORS[name]) };
}

/** The width of a chart's plotting area, in pixels. */
export const CHART_WIDTH = 560;

export const FONT = "Helvetica, Arial, DejaVu Sans, sans-serif";
