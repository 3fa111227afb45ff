import { type Cover, NARROW_COVER, type TruthTable } from "../../circuit/cover.js";
import { type Logic, lowerCover } from "../../circuit/lower.js";
import { Op } from "../../circuit/netlist.js";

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
    const nets = supportOf(term);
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

/** The row that `index` picks, or `beyond` past the last. Both lists have the lowest first. */
export function picked(rows: readonly Formula[], index: readonly Formula[], beyond: Formula): Formula {
  let level = rows;
  for (const bit of index) {
    const pairs = level;
    level = Array.from({ length: Math.max(1, Math.ceil(pairs.length / 2)) }, (_, i) =>
      choice(bit, pairs[2 * i + 1] ?? beyond, pairs[2 * i] ?? beyond),
    );
  }
  return level[0];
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

/** Whether `net` is at `level`. */
export function isAt(net: Formula, level: 0 | 1): Formula {
  return level ? net : not(net);
}

export function supportOf(formula: Formula): readonly number[] | undefined {
  return typeof formula === "number" ? [formula] : formula.support;
}

/** The level of a formula that has the same on every row, as far as a table can tell. */
export function levelOf(formula: Formula): 0 | 1 | undefined {
  const pins = supportOf(formula);
  const table = pins && tableOf(formula, pins);
  return table?.every((value) => value === table[0]) ? (table[0] as 0 | 1) : undefined;
}

/** The net that a formula equals, or is the complement of. */
export function literalOf(formula: Formula): { net: number; active: 0 | 1 } | undefined {
  for (const net of supportOf(formula) ?? []) {
    const differs = levelOf(joined("xor", [formula, net]));
    if (differs !== undefined) return { net, active: differs ? 0 : 1 };
  }
  return undefined;
}

/** The formula with each net replaced by what `replace` gives for it. */
function substituted(formula: Formula, replace: (net: number) => Formula): Formula {
  const results = new Map<Formula, Formula>();
  const pending = [formula];
  while (pending.length > 0) {
    const [part, waiting] = [pending[pending.length - 1], pending.length];
    if (typeof part === "number") results.set(part, replace(part));
    else if (!results.has(part)) {
      for (const term of part.terms) if (!results.has(term)) pending.push(term);
      if (pending.length > waiting) continue;
      const terms = part.terms.map((term) => results.get(term) as Formula);
      results.set(part, part.op === "not" ? not(terms[0]) : joined(part.op, terms));
    }
    pending.pop();
  }
  return results.get(formula) as Formula;
}

/** The formula where `net` is at `level`. */
export function cofactor(formula: Formula, net: number, level: 0 | 1): Formula {
  return substituted(formula, (other) => (other === net ? isAt(ONE, level) : other));
}

const formulaLogic: Logic<Formula> = { zero: ZERO, not, and: (a, b) => joined("and", [a, b]) };

export function formulaOfGate(logic: Op | Cover, pins: readonly Formula[]): Formula {
  if (typeof logic !== "number") return lowerCover(formulaLogic, logic, pins);
  if (logic >= Op.Const0) return logic === Op.Const0 || logic === Op.Tie0 ? ZERO : ONE;
  const op = logic === Op.Xor || logic === Op.Xnor ? "xor" : logic === Op.Or || logic === Op.Nor ? "or" : "and";
  const inverts = logic === Op.Not || logic === Op.Nand || logic === Op.Nor || logic === Op.Xnor;
  return inverts ? not(joined(op, pins)) : joined(op, pins);
}
