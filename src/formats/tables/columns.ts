// A column has one type, so that the 10 among `00 01 10 11` stays bits.
import { quoted, type Source } from "../source.js";
import { parseFaults } from "./fault-text.js";
import { type DecimalMark, numberIn } from "./numbers.js";

export interface Column {
  readonly name: string;
  /** `""` for an empty cell. */
  readonly texts: readonly string[];
  /** The file marks some of it as text. */
  readonly isText: boolean;
}

const MISSING = /^(?:|n\/?a|nan|null|none|#n\/a|#[a-z/0]+[!?])$/i;
const TRUTH = /^(?:true|false)$/i;
/** The columns of our own results that hold bits. */
const BIT_COLUMNS = ["test", "minterm", "code", "state", "bits"];

/** Nothing unless every cell is a number or stands for a missing one. */
function numbersOf({ name, texts, isText }: Column, decimal: DecimalMark): (number | null)[] | undefined {
  if (isText || (BIT_COLUMNS.includes(name) && texts.every((text) => /^[01]*$/.test(text)))) return undefined;
  const numbers: (number | null)[] = [];
  for (const text of texts) {
    const number = numberIn(text, decimal) ?? (MISSING.test(text) ? null : undefined);
    if (number === undefined) return undefined;
    numbers.push(number);
  }
  return numbers.some((number) => number !== null) ? numbers : undefined;
}

const areTruths = ({ texts, isText }: Column): boolean =>
  !isText && texts.every((text) => text === "" || TRUTH.test(text));

/** Whether these texts would be read as something else, so that a writer must mark them. */
export function passesForValues(name: string, texts: readonly string[]): boolean {
  const column = { name, texts, isText: false };
  return areTruths(column) || numbersOf(column, ".") !== undefined || numbersOf(column, ",") !== undefined;
}

/**
 * A few texts among numbers are more likely a slip than a column of names. Among bits, x and - are usual, and so are
 * 1x0 and 0x1f among the values of a bus.
 */
function warnOfStrayText(source: Source, { name, texts, isText }: Column, lines: readonly number[]): void {
  if (isText || texts.every((text) => /^[-01x\s]*$/i.test(text))) return;
  const isNumber = (text: string): boolean =>
    /^\d+$/.test(text) || (numberIn(text, ".") ?? numberIn(text, ",")) !== undefined;
  const strays = texts.filter(
    (text) => !isNumber(text) && !MISSING.test(text) && !/^(?:[01x]+|0x[\da-f]+)$/.test(text),
  );
  if (strays.length === 0 || 2 * strays.length > texts.filter(isNumber).length) return;
  source.warn(
    `the column ${quoted(name)} is read as text, since ${quoted(strays[0])} is no number`,
    lines[texts.indexOf(strays[0])],
  );
}

/** The values of each column: numbers, truth values, or else texts and faults. An empty cell is none. */
export function columnValues(
  source: Source,
  columns: readonly Column[],
  lines: readonly number[],
  delimiter: string,
): unknown[][] {
  const readings = columns.map((column) => ({ ".": numbersOf(column, "."), ",": numbersOf(column, ",") }));
  const proven = ([".", ","] as const).filter((mark) =>
    readings.some((each) => each[mark] && !each[mark === "." ? "," : "."]),
  );
  return columns.map((column, i) => {
    const { name, texts } = column;
    const { ".": byPoint, ",": byComma } = readings[i];
    const doubt = byPoint && byComma ? byPoint.findIndex((number, row) => number !== byComma[row]) : -1;
    let numbers = byPoint ?? byComma;
    if (doubt >= 0) {
      const hasComma = texts[doubt].includes(",");
      numbers = readings[i][proven.length === 1 ? proven[0] : delimiter === ";" && hasComma ? "," : "."];
      if (proven.length !== 1 && (hasComma || delimiter === ";"))
        source.warn(
          `${quoted(texts[doubt])} in the column ${quoted(name)} is read as ${numbers?.[doubt]}; if that is wrong, save it with a decimal point and no thousands separator`,
          lines[doubt],
        );
    }
    if (numbers) return numbers;
    if (areTruths(column)) return texts.map((text) => (text === "" ? null : text.toLowerCase() === "true"));
    warnOfStrayText(source, column, lines);
    return texts.map((text) => (text === "" ? null : (parseFaults(text) ?? text)));
  });
}
