import { type Cover, coverOfTable, type TruthTable } from "../../circuit/cover.js";
import { Op } from "../../circuit/netlist.js";
import { popcount } from "../../support/bits.js";
import { type Formula, type Operation, tableOf } from "./formula.js";
import type { Module } from "./module.js";

/** Each operation as a gate, plain and inverted. */
const GATES = { and: [Op.And, Op.Nand], or: [Op.Or, Op.Nor], xor: [Op.Xor, Op.Xnor], not: [Op.Not, Op.Buf] } as const;

function plainGate(table: TruthTable): Op | undefined {
  const last = table.length - 1;
  if (last === 0) return table[0] ? Op.Const1 : Op.Const0;
  if (last === 1) return table[1] ? Op.Buf : Op.Not;
  const patterns = {
    and: (row: number) => Number(row === last),
    or: (row: number) => Number(row > 0),
    xor: (row: number) => popcount(row) % 2,
  };
  for (const op of ["and", "or", "xor"] as const)
    if (table.every((value, row) => value === (patterns[op](row) ^ table[0]))) return GATES[op][table[0]];
  return undefined;
}

/** Turns formulas into a module's gates: one macro for a formula of few nets, else a gate for each operation. */
export class Emitter {
  private readonly nets: Map<Operation, number> = new Map();
  private readonly logics: Map<string, Op | Cover> = new Map();
  private readonly pending: (readonly [number, Formula])[] = [];

  constructor(private readonly module: Module) {}

  /** A net that carries the formula. */
  netOf(formula: Formula, suggestion: string, line: number): number {
    const net = this.allot(formula, suggestion);
    this.flush(line);
    return net;
  }

  drive(output: number, formula: Formula, line: number): void {
    if (typeof formula === "number") return this.module.wire(output, formula, line);
    this.pending.push([output, formula]);
    this.flush(line, output);
  }

  /** One macro. A pin that makes no difference is left out. */
  driveByTable(output: number, pins: readonly number[], table: TruthTable, line: number, wiring?: boolean): void {
    const weight = (i: number): number => 1 << (pins.length - 1 - i);
    const matters = pins.map((_, i) => table.some((value, row) => value !== table[row ^ weight(i)]));
    const unused = matters.reduce((mask, used, i) => (used ? mask : mask | weight(i)), 0);
    const reduced = table.filter((_, row) => (row & unused) === 0);
    const key = reduced.join("");
    const logic = this.logics.get(key) ?? plainGate(reduced) ?? coverOfTable(reduced);
    this.logics.set(key, logic);
    const inputs = pins.filter((_, i) => matters[i]);
    this.module.gates.push({ output, logic, inputs, line, wiring: wiring || inputs.length === 0 });
  }

  private allot(formula: Formula, suggestion: string): number {
    if (typeof formula === "number") return formula;
    let net = this.nets.get(formula);
    if (net === undefined) {
      net = this.module.innerNet(formula.terms.length > 0 ? suggestion : formula.op === "and" ? "one" : "zero");
      this.nets.set(formula, net);
      this.pending.push([net, formula]);
    }
    return net;
  }

  /** Every gate but that of `named` was made up here, and so may go if nothing uses it. */
  private flush(line: number, named?: number): void {
    const suggestion = `${this.module.names[this.pending.at(0)?.[0] ?? 0]}_part`;
    for (let next = this.pending.pop(); next; next = this.pending.pop()) {
      const [output, formula] = next as [number, Operation];
      const wiring = output !== named;
      const [first] = formula.terms;
      const inverted = formula.op === "not" && typeof first !== "number";
      const { op, terms } = inverted ? first : formula;
      if (formula.support && (terms.length === 0 || terms.some((term) => typeof term !== "number"))) {
        this.driveByTable(output, formula.support, tableOf(formula, formula.support), line, wiring);
        continue;
      }
      const inputs = terms.map((term) => this.allot(term, suggestion));
      this.module.gates.push({ output, logic: GATES[op][Number(inverted)], inputs, line, wiring });
    }
  }
}
