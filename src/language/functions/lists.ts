import { columnsOf, fieldOf, hasField } from "../../display/fields.js";
import { inlineText } from "../../display/inline.js";
import { InputError } from "../../support/errors.js";
import { checkLimit } from "../../support/limits.js";
import { groupedBy } from "../../support/multimap.js";
import { total } from "../../support/statistics.js";
import { plural } from "../../support/words.js";
import { itemsOf, numberOf, order, truthOf } from "../operators.js";
import { type BuiltIns, wholeIn } from "./built-in.js";
import { keyMaker } from "./rows.js";

interface SortKey {
  readonly values: readonly unknown[];
  readonly sign: number;
}

function sortKey(items: readonly unknown[], key: string): SortKey {
  const falling = key.startsWith("-") && !items.some((item) => hasField(item, key));
  const field = falling ? key.slice(1) : key;
  const isColumn = items.some((item) => hasField(item, field));
  const values = items.map((item) => (isColumn && !hasField(item, field) ? null : fieldOf(item, field)));
  return { values, sign: falling ? -1 : 1 };
}

function compare(a: unknown, b: unknown, sign: number): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  return sign * (typeof a === "boolean" && typeof b === "boolean" ? Number(a) - Number(b) : order(a, b));
}

export const LIST_FUNCTIONS: BuiltIns = {
  count: {
    usage: "count(LIST)",
    help: "The number of elements, or of characters in a text.",
    arity: [1, 1],
    call: ([list]) => (typeof list === "string" ? list : itemsOf(list, "count")).length,
  },
  sort: {
    usage: 'sort(LIST, "FIELD", ...)',
    help: 'In rising order, by the fields if any are given; "-FIELD" is falling. Ties keep their order, and none comes last.',
    arity: [1, Infinity],
    call([list, ...fields]) {
      const items = itemsOf(list, "sort");
      const keys = fields.flat().map((field) => sortKey(items, inlineText(field)));
      if (fields.length === 0) keys.push({ values: items, sign: 1 });
      const byKeys = (a: number, b: number): number =>
        keys.reduce((result, { values, sign }) => result || compare(values[a], values[b], sign), 0);
      return [...items.keys()].sort(byKeys).map((i) => items[i]);
    },
  },
  reverse: {
    usage: "reverse(LIST)",
    help: "Last to first.",
    arity: [1, 1],
    call: ([list]) => itemsOf(list, "reverse").toReversed(),
  },
  take: {
    usage: "take(LIST, N)",
    help: "The first N elements, or all if there are fewer.",
    arity: [2, 2],
    call: ([list, count]) => itemsOf(list, "take").slice(0, Math.max(0, numberOf(count, "take"))),
  },
  sample: {
    usage: "sample(LIST, N)",
    help: "N of the elements, drawn from the random stream with none put back.",
    arity: [2, 2],
    call([list, size], runtime) {
      const [items, count, { random }] = [[...itemsOf(list, "sample")], wholeIn(size, "sample"), runtime.context()];
      if (count > items.length) throw new InputError(`cannot draw ${count} of ${plural(items.length, "element")}`);
      for (let i = 0; i < count; i++) {
        const drawn = i + random.below(items.length - i);
        [items[i], items[drawn]] = [items[drawn], items[i]];
      }
      return items.slice(0, count);
    },
  },
  unique: {
    usage: "unique(LIST)",
    help: "Without repeats.",
    arity: [1, 1],
    call: ([list]) => groupedBy(itemsOf(list, "unique"), keyMaker()).map(([first]) => first),
  },
  flatten: {
    usage: "flatten(LIST)",
    help: "A list of lists as one list.",
    arity: [1, 1],
    call([list]) {
      const lists = itemsOf(list, "flatten");
      checkLimit("listLength", total(lists.map((item) => (Array.isArray(item) ? item.length : 1))));
      return lists.flat();
    },
  },
  any: {
    usage: "any(LIST)",
    help: "Whether some element is true.",
    arity: [1, 1],
    call: ([list]) => itemsOf(list, "any").some((item) => truthOf(item, "any")),
  },
  all: {
    usage: "all(LIST)",
    help: "Whether every element is true.",
    arity: [1, 1],
    call: ([list]) => itemsOf(list, "all").every((item) => truthOf(item, "all")),
  },
  fields: {
    usage: "fields(X)",
    help: "The names of the fields of a record or a result, or of the columns of a table.",
    arity: [1, 1],
    call: ([value]) => columnsOf([value].flat()),
  },
};
