// Numbers as spreadsheets write them in different countries.

export type DecimalMark = "." | ",";

function spelling(decimal: DecimalMark): RegExp {
  const groups = String.raw`[1-9]\d{0,2}(?<gap>[${decimal === "." ? "," : "."}'’\s])\d{3}(?:\k<gap>\d{3})*`;
  const whole = String.raw`(?<whole>0|[1-9]\d*|${groups}|(?=[${decimal}]\d))`;
  return new RegExp(
    String.raw`^(?<sign>[-+\u2212]?)${whole}(?:[${decimal}](?<part>\d+))?(?<power>e[-+]?\d+)?\s?%?$`,
    "i",
  );
}

const SPELLINGS = { ".": spelling("."), ",": spelling(",") };
/** Rows of patterns such as `100 110`, and one that is too long to be meant as a number. */
const BITS = /^(?:[01]+(?: [01]+)+|[01]{16,})$/;

/** Nothing where a number would lose something: `0011` may be bits, and 20 digits do not fit. `12%` is 12. */
export function numberIn(text: string, decimal: DecimalMark): number | undefined {
  const parts = SPELLINGS[decimal].exec(text)?.groups;
  if (!parts || BITS.test(text)) return undefined;
  const { sign, whole, part, power } = parts;
  const size = Number(`${whole.replace(/\D/g, "")}.${part ?? 0}${power ?? ""}`);
  if (!(part || power ? Number.isFinite(size) : Number.isSafeInteger(size))) return undefined;
  return sign === "" || sign === "+" ? size : 0 - size;
}
