import { InputError } from "../../support/errors.js";
import { numberOf } from "../operators.js";
import { type BuiltIn, type BuiltIns, wholeIn } from "./built-in.js";

/** The language has no infinity and no NaN, which would pass through a study unseen. */
export function finite(result: number, what: string): number {
  if (Number.isFinite(result)) return result + 0;
  throw new InputError(result === Infinity ? `${what} is too large` : `${what} is not defined`);
}

/** Of numbers, or of each in a list, with none staying none. */
function ofNumbers(
  usage: string,
  help: string,
  compute: (x: number, ...rest: number[]) => number,
  arity: BuiltIn["arity"] = [1, 1],
): BuiltIn {
  const name = usage.slice(0, usage.indexOf("("));
  return {
    usage,
    help,
    arity,
    call(given) {
      const apply = (values: readonly unknown[]): number | null => {
        if (values[0] === null) return null;
        const [x, ...rest] = values.map((value) => numberOf(value, name));
        return finite(compute(x, ...rest), `${name}(${values.join(", ")})`);
      };
      const [list, other = list] = given.filter((value) => Array.isArray(value));
      if (!list) return apply(given);
      if (other.length !== list.length)
        throw new InputError(`${name} got lists of ${list.length} and of ${other.length} numbers`);
      return list.map((_, i) => apply(given.map((value) => (Array.isArray(value) ? value[i] : value))));
    },
  };
}

function logarithm(x: number, base?: number): number {
  if (base === undefined) return Math.log(x);
  if (base <= 0 || base === 1) return NaN;
  // The quotient of two logarithms may miss a whole power, and floor would then be off by one.
  const quotient = Math.log(x) / Math.log(base);
  return base ** Math.round(quotient) === x ? Math.round(quotient) : quotient;
}

function binomial(n: number, k: number): number {
  if (k > n) return 0;
  let ways = 1n;
  for (let i = 1; i <= Math.min(k, n - k) && Number(ways) < Infinity; i++)
    ways = (ways * BigInt(n - i + 1)) / BigInt(i);
  return Number(ways);
}

const rounded = (x: number, digits: number = 0): number => Number(x.toFixed(Math.min(20, Math.max(0, digits))));

export const MATHEMATICS: BuiltIns = {
  abs: ofNumbers("abs(X)", "The number without its sign.", Math.abs),
  round: ofNumbers("round(X, DIGITS)", "Rounded to that many decimals, or to a whole number.", rounded, [1, 2]),
  floor: ofNumbers("floor(X)", "Rounded down.", Math.floor),
  ceil: ofNumbers("ceil(X)", "Rounded up.", Math.ceil),
  sqrt: ofNumbers("sqrt(X)", "The square root.", Math.sqrt),
  pow: ofNumbers("pow(X, Y)", "X to the power of Y.", Math.pow, [2, 2]),
  exp: ofNumbers("exp(X)", "e to the power of X.", Math.exp),
  log: ofNumbers("log(X, BASE)", "The logarithm; with no base, the natural one.", logarithm, [1, 2]),
  log2: ofNumbers("log2(X)", "The logarithm to base 2.", Math.log2),
  log10: ofNumbers("log10(X)", "The logarithm to base 10.", Math.log10),
  choose: ofNumbers(
    "choose(N, K)",
    "The number of ways to pick K of N.",
    (n, k) => binomial(wholeIn(n, "choose"), wholeIn(k, "choose")),
    [2, 2],
  ),
};
