// Titles and logarithmic scales for the axes of a finished specification, so that a result's own charts take them too.
import type { TopLevelSpec } from "vega-lite";
import { InputError } from "../../support/errors.js";
import { plural } from "../../support/words.js";

export interface AxisOptions {
  /** The axes that are logarithmic. */
  readonly log?: "x" | "y" | "xy";
  readonly xtitle?: string;
  readonly ytitle?: string;
}

type Axis = "x" | "y";
type Row = Readonly<Record<string, unknown>>;

/** As much of Vega-Lite's many types as is read or changed here. */
interface Channel {
  field?: string;
  type?: string;
  aggregate?: unknown;
  title?: unknown;
  axis?: { format?: string } | null;
  scale?: object;
  stack?: unknown;
}
interface Part {
  title?: string | { text: string; subtitle?: string | string[] };
  data?: { values?: readonly Row[] };
  mark?: string | { type: string };
  encoding?: Partial<Record<string, Channel>>;
  transform?: object[];
  spec?: Part;
  layer?: Part[];
  vconcat?: Part[];
  hconcat?: Part[];
}

/** One place where something is drawn along an axis. */
interface Use {
  readonly part: Part;
  readonly channel: Channel;
  readonly rows: readonly Row[];
}

function usesOf(part: Part, axis: Axis, inherited: readonly Row[] = []): Use[] {
  const [channel, rows] = [part.encoding?.[axis], part.data?.values ?? inherited];
  const inner = [part.spec, part.layer, part.vconcat, part.hconcat].flatMap((parts) => parts ?? []);
  return [...(channel?.field ? [{ part, channel, rows }] : []), ...inner.flatMap((each) => usesOf(each, axis, rows))];
}

const markOf = ({ mark }: Part): string | undefined => (typeof mark === "object" ? mark.type : mark);
const isFilled = (part: Part): boolean => ["bar", "area"].includes(markOf(part) ?? "");
const numbersIn = (rows: readonly Row[], field: string = ""): number[] =>
  rows.map((row) => row[field]).filter((value) => typeof value === "number");

function checkLogarithmic(uses: readonly Use[], axis: Axis): void {
  const refuse = (cause: string, hint: string): InputError =>
    new InputError(`the ${axis} axis cannot be logarithmic: ${cause}`, { subject: "log", hint });
  const isPlain = ({ channel, rows }: Use): boolean =>
    channel.type === "quantitative" && !channel.aggregate && numbersIn(rows, channel.field).length > 0;
  if (uses.length === 0 || !uses.every(isPlain))
    throw refuse("it is no scale of numbers", 'plot a field of numbers along it, with kind = "line" or "point"');
  const isStacked = ({ part, channel }: Use): boolean => {
    const { color, xOffset, x } = part.encoding ?? {};
    return isFilled(part) && channel.stack !== null && !!color?.field && color.field !== x?.field && !xOffset;
  };
  if (uses.some(isStacked)) throw refuse("it has stacked parts", 'use facet in place of color, or kind = "point"');
}

/** Gives how many points have no place on it. The end of an error bar that has none stops at the edge. */
function makeLogarithmic(uses: readonly Use[], axis: Axis): number {
  checkLogarithmic(uses, axis);
  const endOf = ({ encoding }: Part): string | undefined => encoding?.[`${axis}2`]?.field;
  const positive = uses
    .flatMap(({ part, channel, rows }) => [...numbersIn(rows, channel.field), ...numbersIn(rows, endOf(part))])
    .filter((value) => value > 0);
  if (positive.length === 0)
    throw new InputError(`a logarithmic ${axis} axis needs values above 0`, { subject: "log" });
  const [least, most] = [Math.min, Math.max].map((pick) => Math.log10(positive.reduce((a, b) => pick(a, b))));
  // A bar starts at the edge, so the shortest needs room below its top.
  const first = uses.some(({ part }) => isFilled(part)) ? Math.ceil(least) - 1 : Math.floor(least);
  const domain = [first, Math.max(first + 1, Math.ceil(most))].map((power) => Number(`1e${power}`));
  const lost = new Set<Row>();
  for (const { part, channel, rows } of uses) {
    channel.scale = { type: "log", domain, clamp: true };
    if (channel.axis !== null) channel.axis = { ...channel.axis, ...{ values: undefined, tickMinStep: undefined } };
    if (isFilled(part)) channel.stack = null;
    const field = endOf(part) ?? channel.field ?? "";
    part.transform = [...(part.transform ?? []), { filter: { field, gt: 0 } }];
    for (const row of rows) if (typeof row[field] === "number" && row[field] <= 0) lost.add(row);
  }
  return lost.size;
}

export function withAxes(spec: TopLevelSpec, { log, xtitle, ytitle }: AxisOptions): TopLevelSpec {
  if (log === undefined && xtitle === undefined && ytitle === undefined) return spec;
  // Through JSON, so that no two parts share a channel.
  const whole = JSON.parse(JSON.stringify(spec)) as Part;
  for (const [axis, title] of [
    ["x", xtitle],
    ["y", ytitle],
  ] as const) {
    const uses = usesOf(whole, axis);
    if (title !== undefined && uses.length === 0)
      throw new InputError(`this chart has no ${axis} axis`, { subject: `${axis}title` });
    for (const { channel } of title === undefined ? [] : uses) {
      channel.title = title;
      if (channel.axis) channel.axis = { ...channel.axis, ...{ title: undefined } };
    }
    const lost = log?.includes(axis) ? makeLogarithmic(uses, axis) : 0;
    if (lost === 0) continue;
    const heading = typeof whole.title === "object" ? whole.title : { text: whole.title ?? "" };
    const remark = `Left out: ${plural(lost, "point")} with ${axis} of 0 or less`;
    whole.title = { ...heading, subtitle: [heading.subtitle ?? [], remark].flat() };
  }
  return whole as TopLevelSpec;
}
