import { InputError } from "../../support/errors.js";
import { covariance, mean, total, variance } from "../../support/statistics.js";
import { plural } from "../../support/words.js";
import { itemsOf, numberOf, order } from "../operators.js";
import type { BuiltIn, BuiltIns } from "./built-in.js";
import { finite } from "./mathematics.js";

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

function statistic(name: string, help: string, compute: (numbers: readonly number[]) => number | null): BuiltIn {
  return {
    usage: `${name}(LIST)`,
    help,
    arity: [1, 1],
    call([list]) {
      const result = compute(numbersIn(list, name));
      return result === null ? null : finite(result, name);
    },
  };
}

/** One value shows no spread, so that gives none, and a group of one row does not stop a study. */
function spread(name: string, help: string, ofVariance: (variance: number, size: number) => number): BuiltIn {
  return statistic(name, help, (numbers) =>
    atLeastOne(numbers, name).length === 1 ? null : ofVariance(variance(numbers), numbers.length),
  );
}

function quantile(numbers: readonly number[], share: number, user: string): number {
  if (!(share >= 0 && share <= 1)) throw new InputError(`a quantile is from 0 to 1, not ${share}`);
  const sorted = Float64Array.from(atLeastOne(numbers, user)).sort();
  const place = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return finite(below + (place % 1) * (above - below), user);
}

export const STATISTICS: BuiltIns = {
  sum: statistic("sum", "The total.", total),
  cumsum: {
    usage: "cumsum(LIST)",
    help: "The total so far, at each element.",
    arity: [1, 1],
    call([list]) {
      let sum = 0;
      return itemsOf(list, "cumsum").map((item) => finite((sum += total(numbersIn([item], "cumsum"))), "cumsum"));
    },
  },
  product: statistic("product", "All multiplied.", (numbers) => numbers.reduce((a, b) => a * b, 1)),
  mean: statistic("mean", "The average.", (numbers) => mean(atLeastOne(numbers, "mean"))),
  median: statistic("median", "The middle value.", (numbers) => quantile(numbers, 0.5, "median")),
  quantile: {
    usage: "quantile(LIST, 0.9)",
    help: "The value at that share of the sorted list, linear between two neighbours.",
    arity: [2, 2],
    call: ([list, share]) => quantile(numbersIn(list, "quantile"), numberOf(share, "quantile"), "quantile"),
  },
  min: extreme("min", "The least element; also min(a, b).", -1),
  max: extreme("max", "The greatest element; also max(a, b).", 1),
  variance: spread("variance", "Of a sample: it divides by n - 1, and is none for one value.", (variance) => variance),
  std: spread("std", "The standard deviation: the root of that variance.", Math.sqrt),
  sem: spread("sem", "The standard error of the mean: std / sqrt(n).", (variance, n) => Math.sqrt(variance / n)),
  correlation: {
    usage: "correlation(LIST, LIST)",
    help: "Pearson's r, or none if a list is constant.",
    arity: [2, 2],
    call(lists) {
      const [left, right] = lists.map((list) => itemsOf(list, "correlation"));
      if (left.length !== right.length)
        throw new InputError(`correlation needs pairs, but got ${left.length} and ${plural(right.length, "value")}`);
      const isPair = (_: unknown, i: number): boolean => left[i] !== null && right[i] !== null;
      const [xs, ys] = [left, right].map((list) =>
        numbersIn(atLeastOne(list.filter(isPair), "correlation"), "correlation"),
      );
      if ([xs, ys].some((numbers) => numbers.every((number) => number === numbers[0]))) return null;
      return finite(covariance(xs, ys) / Math.sqrt(variance(xs) * variance(ys)), "correlation");
    },
  },
};
