import { InputError } from "../../support/errors.js";
import { didYouMean, listed } from "../../support/words.js";
import { cellOf, columnsOf } from "../fields.js";
import { cellText } from "../grid.js";
import { describeValue } from "../inline.js";

export interface Columns {
  readonly x?: string;
  /** Several columns become several series. */
  readonly y?: string | readonly string[];
  readonly color?: string;
  /** Gives each of its values a panel. */
  readonly facet?: string;
  /** Error bars: the field that holds their reach, the two that hold their ends, or a spread of the rows at one x. */
  readonly error?: string | readonly string[];
}

export interface Point {
  readonly x: string | number;
  readonly y: string | number;
  readonly color?: string | number;
  readonly facet?: string | number;
  /** The ends of its error bar. */
  readonly low?: number;
  readonly high?: number;
}

/** Rows cut down to what a chart draws. The fields have fixed names, so that a column's name is only ever a title. */
export interface Series {
  readonly points: readonly Point[];
  readonly titles: { readonly x: string; readonly y: string; readonly color?: string };
  /** Whether y is the number of rows at each x. */
  readonly counted: boolean;
}

const LONGEST_LABEL = 60;

function markValue(value: unknown): string | number {
  return typeof value === "number" ? value : cellText(value, LONGEST_LABEL);
}

/** Fills in the columns that the user left open. No y means a count of rows, and no x the row's number. */
function choose(rows: readonly object[], given: Columns, counting: boolean): { x?: string; ys: readonly string[] } {
  const columns = columnsOf(rows);
  const ys = given.y === undefined ? undefined : [given.y].flat();
  const taken = [given.x, given.color, given.facet, given.error, ys].flat();
  for (const name of taken) {
    if (name === undefined || columns.includes(name)) continue;
    throw new InputError(`the rows have no field ${name}`, {
      subject: name,
      hint: didYouMean(name, columns) ?? `they have ${listed(columns, "and", 12)}`,
    });
  }
  const free = columns.filter((name) => !taken.includes(name));
  const distinct = (name: string): number => new Set(rows.map((row) => markValue(cellOf(row, name)))).size;
  const numbers = free.filter((name) => rows.every((row) => typeof (cellOf(row, name) ?? 0) === "number"));
  const labels = free.filter((name) => !numbers.includes(name));
  if (counting) return { x: given.x ?? ys?.[0] ?? numbers.at(-1) ?? labels[0], ys: [] };
  if (!ys && (given.x ?? "class") === "class" && columns.includes("class")) return { x: "class", ys: [] };
  if (!ys && numbers.length === 0) {
    const [fewest] = labels.toSorted((a, b) => (distinct(a) - 1 || Infinity) - (distinct(b) - 1 || Infinity));
    return { x: given.x ?? fewest ?? given.color, ys: [] };
  }
  const x = given.x ?? labels[0] ?? (ys || numbers.length > 1 ? numbers[0] : undefined);
  const rest = numbers.filter((name) => name !== x);
  return { x, ys: ys ?? rest.slice(0, given.color || given.error ? 1 : 6) };
}

/** The ends of a row's error bar. A row with none in these fields has no bar. */
function errorBar(row: object, y: string, fields: readonly string[]): Pick<Point, "low" | "high"> {
  const values = fields.map((field) => cellOf(row, field));
  if (values.length === 0 || values.includes(null)) return {};
  const [middle, first, second] = [y, ...fields].map((field) => {
    const value = cellOf(row, field);
    if (typeof value === "number") return value;
    throw new InputError(`error bars need numbers, and ${field} holds ${describeValue(value)}`, { subject: field });
  });
  const ends = second === undefined ? [middle - first, middle + first] : [first, second];
  return { low: Math.min(...ends), high: Math.max(...ends) };
}

export function seriesOf(rows: readonly object[], given: Columns, counting: boolean): Series {
  const { x, ys } = choose(rows, given, counting);
  if (ys.length > 1 && given.color)
    throw new InputError("several y fields take the colours, so color cannot be given too", { subject: "color" });
  const errors = [given.error ?? []].flat();
  if (errors.length > 2 || (errors.length > 0 && ys.length !== 1))
    throw new InputError("error bars take one y, and one field for their reach or two for their ends", {
      subject: "error",
    });
  const marks = rows
    .map((row, i) => ({
      row,
      x: x === undefined ? i + 1 : markValue(cellOf(row, x)),
      color: given.color === undefined ? undefined : markValue(cellOf(row, given.color)),
      panel: given.facet === undefined ? {} : { facet: markValue(cellOf(row, given.facet) ?? "none") },
    }))
    .filter(({ row }) => x === undefined || cellOf(row, x) !== null);
  const titles = {
    x: x ?? "row",
    y: ys.length === 0 ? "count" : listed(ys),
    color: ys.length > 1 ? "field" : given.color,
  };
  if (ys.length > 0) {
    const points = marks.flatMap(({ row, x, color, panel }) =>
      ys
        .filter((y) => cellOf(row, y) !== null)
        .map((y) => ({
          x,
          y: markValue(cellOf(row, y)),
          color: ys.length > 1 ? y : color,
          ...panel,
          ...errorBar(row, y, errors),
        })),
    );
    return { points, titles, counted: false };
  }
  const counts = new Map<string, Point & { y: number }>();
  for (const { x, color, panel } of marks) {
    const key = JSON.stringify([x, color, panel]);
    counts.set(key, { x, color, ...panel, y: (counts.get(key)?.y ?? 0) + 1 });
  }
  return { points: [...counts.values()], titles, counted: true };
}
