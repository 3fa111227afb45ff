import { fieldOf } from "../display/fields.js";
import { inlineText } from "../display/inline.js";
import { InputError } from "../support/errors.js";
import { checkLimit } from "../support/limits.js";
import { itemsOf, numberOf, order } from "./operators.js";

export interface BuiltIn {
  readonly usage: string;
  readonly help: string;
  readonly arity: readonly [least: number, most: number];
  call(args: readonly unknown[]): unknown;
}

/** The elements that are not `none`, with true as 1 and false as 0. */
function numbersIn(list: unknown, user: string): number[] {
  return itemsOf(list, user)
    .filter((item) => item !== null)
    .map((item) => (typeof item === "boolean" ? Number(item) : numberOf(item, user)));
}

function atLeastOne<T>(items: readonly T[], user: string): readonly T[] {
  if (items.length === 0) throw new InputError(`an empty list has no ${user}`);
  return items;
}

const total = (numbers: readonly number[]): number => numbers.reduce((sum, number) => sum + number, 0);

function extreme(name: string, help: string, sign: number): BuiltIn {
  return {
    usage: `${name}(LIST)`,
    help,
    arity: [1, Infinity],
    call(args) {
      const items = (args.length === 1 ? itemsOf(args[0], name) : args).filter((item) => item !== null);
      return atLeastOne(items, name).reduce((best, item) => (sign * order(item, best) > 0 ? item : best));
    },
  };
}

export const FUNCTIONS: ReadonlyMap<string, BuiltIn> = new Map(
  Object.entries<BuiltIn>({
    count: {
      usage: "count(LIST)",
      help: "The number of elements, or of characters in a text.",
      arity: [1, 1],
      call: ([list]) => (typeof list === "string" ? list : itemsOf(list, "count")).length,
    },
    sum: {
      usage: "sum(LIST)",
      help: "The total. True counts as 1, and none is left out.",
      arity: [1, 1],
      call: ([list]) => total(numbersIn(list, "sum")),
    },
    mean: {
      usage: "mean(LIST)",
      help: "The average, by the same rules.",
      arity: [1, 1],
      call([list]) {
        const numbers = atLeastOne(numbersIn(list, "mean"), "mean");
        return total(numbers) / numbers.length;
      },
    },
    min: extreme("min", "The least element; also min(a, b).", -1),
    max: extreme("max", "The greatest element; also max(a, b).", 1),
    abs: {
      usage: "abs(NUMBER)",
      help: "The number without its sign.",
      arity: [1, 1],
      call: ([value]) => Math.abs(numberOf(value, "abs")),
    },
    round: {
      usage: "round(NUMBER, DIGITS)",
      help: "Rounded to that many decimals, or to a whole number.",
      arity: [1, 2],
      call: ([value, digits = 0]) =>
        Number(numberOf(value, "round").toFixed(Math.min(20, Math.max(0, numberOf(digits, "round"))))) + 0,
    },
    sort: {
      usage: 'sort(LIST, "FIELD")',
      help: "In rising order, of that field if one is given; none comes last.",
      arity: [1, 2],
      call([list, field]) {
        const keyed = itemsOf(list, "sort").map((item) => ({
          item,
          key: field === undefined ? item : fieldOf(item, inlineText(field)),
        }));
        keyed.sort((a, b) =>
          a.key === null || b.key === null ? Number(a.key === null) - Number(b.key === null) : order(a.key, b.key),
        );
        return keyed.map(({ item }) => item);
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
    unique: {
      usage: "unique(LIST)",
      help: "Without repeats.",
      arity: [1, 1],
      call: ([list]) => [...new Map(itemsOf(list, "unique").map((item) => [inlineText([item]), item])).values()],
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
  }),
);

/** Names that have a value until a script binds them. */
export const CONSTANTS: ReadonlyMap<string, unknown> = new Map([["none", null]]);
