import { InputError } from "../../support/errors.js";
import { didYouMean, listed } from "../../support/words.js";
import { cellOf, columnsOf } from "../fields.js";
import { cellText } from "../grid.js";

export interface Columns {
  readonly x?: string;
  /** Several columns become several series. */
  readonly y?: string | readonly string[];
  readonly color?: string;
}

export interface Point {
  readonly x: string | number;
  readonly y: string | number;
  readonly color?: string | number;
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
  for (const name of [given.x, given.color, ...(ys ?? [])]) {
    if (name === undefined || columns.includes(name)) continue;
    throw new InputError(`the rows have no field ${name}`, {
      subject: name,
      hint: didYouMean(name, columns) ?? `they have ${listed(columns, "and", 12)}`,
    });
  }
  const free = columns.filter((name) => name !== given.x && name !== given.color && !ys?.includes(name));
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
  return { x, ys: ys ?? rest.slice(0, given.color ? 1 : 6) };
}

export function seriesOf(rows: readonly object[], given: Columns, counting: boolean): Series {
  const { x, ys } = choose(rows, given, counting);
  if (ys.length > 1 && given.color)
    throw new InputError("several y fields take the colours, so color cannot be given too", { subject: "color" });
  const marks = rows
    .map((row, i) => ({
      row,
      x: x === undefined ? i + 1 : markValue(cellOf(row, x)),
      color: given.color === undefined ? undefined : markValue(cellOf(row, given.color)),
    }))
    .filter(({ row }) => x === undefined || cellOf(row, x) !== null);
  const titles = {
    x: x ?? "row",
    y: ys.length === 0 ? "count" : listed(ys),
    color: ys.length > 1 ? "field" : given.color,
  };
  if (ys.length > 0) {
    const points = marks.flatMap(({ row, x, color }) =>
      ys
        .filter((y) => cellOf(row, y) !== null)
        .map((y) => ({ x, y: markValue(cellOf(row, y)), color: ys.length > 1 ? y : color })),
    );
    return { points, titles, counted: false };
  }
  const counts = new Map<string, Point & { y: number }>();
  for (const { x, color } of marks) {
    const key = JSON.stringify([x, color]);
    counts.set(key, { x, color, y: (counts.get(key)?.y ?? 0) + 1 });
  }
  return { points: [...counts.values()], titles, counted: true };
}
