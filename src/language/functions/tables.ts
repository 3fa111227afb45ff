import { cellOf, columnsOf, isRecord } from "../../display/fields.js";
import { describeValue, inlineText, shortText } from "../../display/inline.js";
import { InputError } from "../../support/errors.js";
import { checkLimit } from "../../support/limits.js";
import { groupBy, groupedBy } from "../../support/multimap.js";
import { total } from "../../support/statistics.js";
import { plural } from "../../support/words.js";
import { itemsOf } from "../operators.js";
import { type BuiltIns, textIn } from "./built-in.js";
import { columnsIn, keyMaker, pick, type Row, rowKey, rowsIn } from "./rows.js";

function recordIn(value: unknown, user: string, example: string): Row {
  if (isRecord(value)) return value;
  throw new InputError(`${user} needs a record such as ${example}, but got ${describeValue(value)}`);
}

function refuseRepeats(columns: readonly string[], user: string): void {
  const twice = columns.find((column, i) => columns.indexOf(column) < i);
  if (twice !== undefined)
    throw new InputError(`${user} would give two columns called ${twice}`, {
      subject: twice,
      hint: "rename one first",
    });
}

function group([list, ...fields]: readonly unknown[]): Row[] {
  if (fields.length === 0)
    return groupedBy(itemsOf(list, "group"), keyMaker()).map((same) => ({
      value: same[0],
      count: same.length,
    }));
  const all = rowsIn(list, "group");
  const keys = columnsIn(all, fields, "group");
  refuseRepeats([...keys, "count", "rows"], "group");
  return groupedBy(all, rowKey(keys)).map((rows) => ({
    ...pick(rows[0], keys),
    count: rows.length,
    rows,
  }));
}

function join([first, second, ...fields]: readonly unknown[]): Row[] | string {
  if (typeof second === "string" && fields.length === 0) {
    const texts = itemsOf(first, "join").map(inlineText);
    checkLimit("textLength", total(texts.map((text) => text.length + second.length)));
    return texts.join(second);
  }
  const [left, right] = [rowsIn(first, "join"), rowsIn(second, "join")];
  if (fields.length === 0) throw new InputError("join needs the field to match", { hint: 'join(a, b, "fault")' });
  const keys = columnsIn(right, columnsIn(left, fields, "join"), "join");
  const [own, added] = [columnsOf(left), columnsOf(right).filter((column) => !keys.includes(column))];
  const names = added.map((column) => {
    let name = column;
    for (let n = 2; own.includes(name) || (name !== column && added.includes(name)); n++) name = `${column}_${n}`;
    return name;
  });
  const keyOf = rowKey(keys);
  const partners = groupBy(right, keyOf);
  const matches = left.map((row) => partners.get(keyOf(row)) ?? [null]);
  checkLimit("listLength", total(matches.map(({ length }) => length)));
  return left.flatMap((row, i) =>
    matches[i].map((partner) => ({
      ...pick(row, own),
      ...Object.fromEntries(added.map((column, j) => [names[j], cellOf(partner, column)])),
    })),
  );
}

function pivot([table, ...fields]: readonly unknown[]): Row[] {
  const rows = rowsIn(table, "pivot");
  const keys = columnsIn(rows, [fields[0]], "pivot");
  const [across, value] = columnsIn(
    rows,
    fields.slice(1).map((field) => textIn(field, "pivot")),
    "pivot",
  );
  const headingOf = (row: unknown): string => inlineText(cellOf(row, across));
  const headings = [...new Set(rows.map(headingOf))];
  refuseRepeats([...keys, ...headings], "pivot");
  return groupedBy(rows, rowKey(keys)).map((same) => {
    const cells = groupBy(same, headingOf);
    const crowded = [...cells.values()].find(({ length }) => length > 1);
    if (crowded)
      throw new InputError(`${crowded.length} rows have ${shortText(pick(crowded[0], [...keys, across]))}`, {
        hint: "a cell holds one value; group them first, and take their mean or sum",
      });
    return {
      ...pick(same[0], keys),
      ...Object.fromEntries(headings.map((name) => [name, cellOf(cells.get(name)?.[0], value)])),
    };
  });
}

function sideBySide(parts: readonly unknown[]): Row[] {
  const columns = parts.flatMap((part): [string, readonly unknown[]][] => {
    if (isRecord(part)) return Object.entries(part).map(([name, list]) => [name, itemsOf(list, `the column ${name}`)]);
    const rows = rowsIn(part, "table");
    return columnsOf(rows).map((name) => [name, rows.map((row) => cellOf(row, name))]);
  });
  refuseRepeats(
    columns.map(([name]) => name),
    "table",
  );
  const [firstName, first] = columns[0] ?? ["", []];
  const odd = columns.find(([, values]) => values.length !== first.length);
  if (odd)
    throw new InputError(`${firstName} has ${plural(first.length, "value")}, and ${odd[0]} has ${odd[1].length}`);
  return first.map((_, i) => Object.fromEntries(columns.map(([name, values]) => [name, values[i]])));
}

export const TABLE_FUNCTIONS: BuiltIns = {
  select: {
    usage: 'select(TABLE, "FIELD", ...)',
    help: "Only these columns, in this order.",
    arity: [2, Infinity],
    call([table, ...fields]) {
      const rows = rowsIn(table, "select");
      const columns = columnsIn(rows, fields, "select");
      return rows.map((row) => pick(row, columns));
    },
  },
  drop: {
    usage: 'drop(TABLE, "FIELD", ...)',
    help: "Without these columns.",
    arity: [2, Infinity],
    call([table, ...fields]) {
      const rows = rowsIn(table, "drop");
      const dropped = columnsIn(rows, fields, "drop");
      const kept = columnsOf(rows).filter((column) => !dropped.includes(column));
      return rows.map((row) => pick(row, kept));
    },
  },
  rename: {
    usage: 'rename(TABLE, { old: "new" })',
    help: "With other names for these columns.",
    arity: [2, 2],
    call([table, given]) {
      const [rows, changes] = [rowsIn(table, "rename"), recordIn(given, "rename", '{ old: "new" }')];
      const [changed, columns] = [columnsIn(rows, Object.keys(changes), "rename"), columnsOf(rows)];
      const names = columns.map((column) => (changed.includes(column) ? textIn(changes[column], "rename") : column));
      refuseRepeats(names, "rename");
      return rows.map((row) => Object.fromEntries(columns.map((column, i) => [names[i], cellOf(row, column)])));
    },
  },
  extend: {
    usage: "extend(TABLE, { new: EXPR })",
    help: "With these columns added or replaced. EXPR is computed for each row, whose fields are names in it, as in where.",
    arity: [2, 2],
    perRow: true,
    call: ([table, added]) =>
      rowsIn(table, "extend").map((row, i) => ({
        ...pick(row),
        ...recordIn((added as unknown[])[i], "extend", "{ share: detected / total }"),
      })),
  },
  group: {
    usage: 'group(TABLE, "FIELD", ...)',
    help: "A row for each value of the fields, in order of appearance, with its count and its rows. With no field: each value of a list, and its count.",
    arity: [1, Infinity],
    call: group,
  },
  join: {
    usage: 'join(A, B, "FIELD", ...)',
    help: "Each row of A with the columns of each row of B that agrees in the fields, or with none if no row does. A name that A has too gets _2.",
    arity: [2, Infinity],
    call: join,
  },
  pivot: {
    usage: 'pivot(TABLE, "FIELD", "ACROSS", "VALUE")',
    help: "A row for each value of FIELD, and a column for each value of ACROSS, which holds VALUE.",
    arity: [4, 4],
    call: pivot,
  },
  table: {
    usage: "table({ a: LIST, b: LIST }, ...)",
    help: "A table from its columns. Several such records, or tables, are set side by side.",
    arity: [1, Infinity],
    call: sideBySide,
  },
};
