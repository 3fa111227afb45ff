import type { TruthTable } from "../../circuit/cover.js";
import { NARROW_COVER } from "../../circuit/cover.js";

export interface Operation {
  readonly op: "and" | "or" | "xor" | "not";
  readonly terms: readonly Formula[];
  /** The nets that it reads, in the order of their first use; left out past `NARROW_COVER` of them. */
  readonly support?: readonly number[];
}

/** One bit as a function of a module's nets. A number is a net. */
export type Formula = number | Operation;

export const ZERO: Operation = { op: "or", terms: [], support: [] };
export const ONE: Operation = { op: "and", terms: [], support: [] };

function operation(op: Operation["op"], terms: readonly Formula[]): Operation {
  const support: number[] = [];
  for (const term of terms) {
    const nets = typeof term === "number" ? [term] : term.support;
    for (const net of nets ?? []) if (!support.includes(net)) support.push(net);
    if (!nets || support.length > NARROW_COVER) return { op, terms };
  }
  return { op, terms, support };
}

export function not(term: Formula): Formula {
  if (term === ZERO || term === ONE) return term === ZERO ? ONE : ZERO;
  return typeof term !== "number" && term.op === "not" ? term.terms[0] : operation("not", [term]);
}

/** The terms joined by `op`, with constants worked out. */
export function joined(op: "and" | "or" | "xor", terms: readonly Formula[]): Formula {
  const [neutral, other] = op === "and" ? [ONE, ZERO] : [ZERO, ONE];
  const others = terms.filter((term) => term === other).length;
  if (op !== "xor" && others > 0) return other;
  const rest = terms.filter((term) => term !== neutral && term !== other);
  const result = rest.length > 1 ? operation(op, rest) : (rest[0] ?? neutral);
  return others % 2 === 1 ? not(result) : result;
}

export function choice(condition: Formula, then: Formula, otherwise: Formula): Formula {
  if (then === otherwise) return then;
  return joined("or", [joined("and", [condition, then]), joined("and", [not(condition), otherwise])]);
}

export function netsIn(formulas: Iterable<Formula>): Set<number> {
  const seen = new Set(formulas);
  // The set grows while it is walked.
  for (const formula of seen) if (typeof formula !== "number") for (const term of formula.terms) seen.add(term);
  return new Set([...seen].filter((formula) => typeof formula === "number"));
}

/** The formula on every row of `pins`, which hold its support. */
export function tableOf(formula: Formula, pins: readonly number[]): TruthTable {
  const rows = 2 ** pins.length;
  const tables = new Map<Formula, TruthTable>(
    pins.map((pin, i) => [pin, new Uint8Array(rows).map((_, row) => (row >> (pins.length - 1 - i)) & 1)]),
  );
  const pending = [formula];
  while (pending.length > 0) {
    const part = pending[pending.length - 1];
    const waiting = pending.length;
    const { op, terms } = tables.has(part) ? ZERO : (part as Operation);
    for (const term of terms) if (!tables.has(term)) pending.push(term);
    if (pending.length > waiting) continue;
    pending.pop();
    if (tables.has(part)) continue;
    const table = new Uint8Array(rows).fill(op === "and" || op === "not" ? 1 : 0);
    for (const term of terms) {
      const values = tables.get(term) as TruthTable;
      for (let row = 0; row < rows; row++)
        table[row] =
          op === "and" ? table[row] & values[row] : op === "or" ? table[row] | values[row] : table[row] ^ values[row];
    }
    tables.set(part, table);
  }
  return tables.get(formula) as TruthTable;
}
