// Patterns as records, whose fields name ports.
import { InputError, type InputErrorDetails } from "../support/errors.js";
import { isUntagged } from "../support/tag.js";
import { didYouMean, listed, plural } from "../support/words.js";
import { bitsOfValue, type BusValue } from "./bus-values.js";
import { busesOf, rangeText } from "./buses.js";
import type { Circuit } from "./circuit.js";
import { placesByName } from "./hold.js";
import { packVectors, type Vectors } from "./vectors.js";

/** A value for each input, by the name of a bus or of a bit: `{ a: 3, b: "0x1f" }`. */
export type PatternRecord = Readonly<Record<string, BusValue | null>>;

export function isPatternRecord(value: unknown): value is PatternRecord {
  return isUntagged(value);
}

export interface RecordTable {
  readonly rows: readonly PatternRecord[];
  readonly places?: { readonly file: string; readonly lines: readonly number[] };
}

/** A list that was loaded from a file knows where each record stands. */
export function recordTable(rows: readonly PatternRecord[]): RecordTable {
  return { rows, places: (rows as Pick<RecordTable, "places">).places };
}

type Side = "input" | "output";

function fieldsOf(rows: readonly PatternRecord[]): string[] {
  const fields = new Set<string>();
  for (const row of rows) for (const field of Object.keys(row)) fields.add(field);
  return [...fields];
}

/** The places of the bits that `data`, `data[3]` or `data[7:4]` stands for; `input` and `output` are a whole vector. */
function exactPlaces(field: string, known: ReadonlyMap<string, readonly number[]>): readonly number[] | undefined {
  const [, base, left, right] = /^(.+?) ?\[(\d{1,6}):(\d{1,6})\]$/.exec(field) ?? [];
  if (known.has(field) || base === undefined) return known.get(field);
  const [first, step] = [Number(left), Math.sign(Number(right) - Number(left))];
  const length = Math.abs(Number(right) - first) + 1;
  const places = Array.from({ length }, (_, i) => known.get(`${base}[${first + i * step}]`)?.[0] ?? -1);
  return places.includes(-1) ? undefined : places;
}

/** The fields that name ports of one side. A name in another case counts where no port is called exactly so. */
function columnsOn(circuit: Circuit, side: Side, fields: readonly string[]): Map<string, readonly number[]> {
  const [inputs, outputs] = [circuit.inputs, circuit.outputs].map((names) => placesByName(names, circuit));
  const [names, known] = side === "input" ? [circuit.inputs, inputs] : [circuit.outputs, outputs];
  const unclaimed = new Map(
    [...known].flatMap(([name, places]) => (fields.includes(name) ? [] : [[name.toLowerCase(), places] as const])),
  );
  const columns = new Map<string, readonly number[]>();
  for (const field of fields) {
    const loose = inputs.has(field) || outputs.has(field) ? undefined : exactPlaces(field.toLowerCase(), unclaimed);
    const places = exactPlaces(field, known) ?? loose;
    if (places) columns.set(field, places);
  }
  if (columns.size === 0 && fields.includes(side)) columns.set(side, [...names.keys()]);
  return columns;
}

const isBitText = (value: unknown): boolean => /^[01]+$/.test(String(value));

/** A spreadsheet saves `0011` as `11`. A column of such digits is binary if some of them cannot be decimal. */
function lostItsZeros({ rows, places }: RecordTable, field: string, width: number): boolean {
  if (!places || !rows.every((row) => isBitText(row[field]) && String(row[field]).length <= width)) return false;
  return rows.some((row) => Number(row[field]) >= 2 ** width || /^0./.test(String(row[field])));
}

/** The ports at the places that `holds`, as whole buses or as ranges of them. */
function namesWhere(ports: readonly string[], holds: (place: number) => boolean): string[] {
  return busesOf(ports).flatMap(({ name, places, indices }) => {
    if (places.every(holds)) return [name];
    const some = indices.filter((_, bit) => holds(places[bit]));
    return some.length > 0 ? [rangeText(name, some)] : [];
  });
}

/** The values that the records give one side's ports. Every input needs one, unless it is held; an output is else unknown. */
export function recordVectors(
  circuit: Circuit,
  side: Side,
  table: RecordTable,
  held: ReadonlyMap<number, unknown>,
): Vectors {
  const names = side === "input" ? circuit.inputs : circuit.outputs;
  const fields = fieldsOf(table.rows);
  const columns = Array.from(columnsOn(circuit, side, fields), ([field, places]) => ({
    field,
    places,
    binary: lostItsZeros(table, field, places.length),
  }));
  // An input that `redesign` added is 0 unless it is given.
  const idle = side === "input" ? [...names.keys()].filter((place) => circuit.added?.includes(names[place])) : [];
  const rows = table.rows.map((record, i) => {
    const fail = (cause: string, hint?: string): InputError => {
      const { places } = table;
      const details: InputErrorDetails = places
        ? { place: { file: places.file, line: places.lines[i] } }
        : { subject: "patterns" };
      return new InputError(`pattern ${i + 1} ${cause}`, { ...details, hint });
    };
    const row = new Array<string | undefined>(names.length).fill(undefined);
    for (const { field, places, binary } of columns) {
      const value = Object.hasOwn(record, field) ? record[field] : null;
      if (value === null || value === undefined) continue;
      const bits = binary ? String(value).padStart(places.length, "0") : bitsOfValue(value, places.length);
      if (bits === undefined)
        throw fail(
          `gives ${field}, which has ${plural(places.length, "bit")}, the value ${typeof value === "object" ? "of a list or record" : JSON.stringify(value)}`,
          `give a whole number that fits, text such as "0x1f", or ${plural(places.length, "bit")} of 0, 1 and x`,
        );
      places.forEach((place, bit) => {
        if ((row[place] ?? bits[bit]) !== bits[bit]) throw fail(`gives ${names[place]} two values`);
        row[place] = bits[bit];
      });
    }
    for (const place of idle) row[place] ??= "0";
    const lacks = (place: number): boolean => row[place] === undefined && !held.has(place);
    if (side === "input" && row.some((_, place) => lacks(place))) {
      const lacking = namesWhere(names, lacks);
      const slip = strayFields(circuit, table).find((field) => didYouMean(field, lacking));
      const hint = slip
        ? `it has ${slip}; ${didYouMean(slip, lacking)}`
        : "give it in every pattern, or fix it with hold";
      throw fail(`gives no value to ${listed(lacking)}`, hint);
    }
    return row.map((bit) => bit ?? "x").join("");
  });
  return packVectors(rows, names.length);
}

function strayFields(circuit: Circuit, { rows }: RecordTable): string[] {
  const fields = fieldsOf(rows);
  const [inputs, outputs] = [columnsOn(circuit, "input", fields), columnsOn(circuit, "output", fields)];
  return fields.filter(
    (field) => !inputs.has(field) && !outputs.has(field) && field !== "cycle" && field !== "pattern",
  );
}

/** What was assumed in reading the records. */
export function recordNotes(circuit: Circuit, table: RecordTable): string[] {
  const [strays, fields] = [strayFields(circuit, table), fieldsOf(table.rows)];
  const columns = [...columnsOn(circuit, "input", fields), ...columnsOn(circuit, "output", fields)];
  const doubtful = columns.filter(
    ([field, { length }]) =>
      table.places &&
      table.rows.every((row) => isBitText(row[field])) &&
      table.rows.some((row) => Number(row[field]) > 1 && String(row[field]).length < length),
  );
  return [
    ...(strays.length > 0
      ? [
          `${circuit.name} has no port ${listed(strays, "or")}, so the patterns' values for ${strays.length > 1 ? "them" : "it"} are left out.`,
        ]
      : []),
    ...doubtful.map(([field, { length }]) =>
      lostItsZeros(table, field, length)
        ? `The column ${field} is read as bits that have lost their leading zeros.`
        : `The column ${field} is read as decimal; for bits, write all ${length} or begin with 0b.`,
    ),
  ];
}
