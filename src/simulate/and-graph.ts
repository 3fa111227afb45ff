import type { Circuit } from "../circuit/circuit.js";
import { type Logic, lowerNetlist } from "../circuit/lower.js";

/** A literal is twice a node's number, plus 1 for its complement. Nodes 0 and 1 are constants. */
export const [FALSE, TRUE, UNKNOWN] = [0, 1, 2];
export const FIRST_SOURCE = 2;

/**
 * Logic as two-input ANDs with free inversion. Nodes are the two constants, the sources, and then the ANDs in
 * the order made. Only rules that also hold in three values simplify: `a and not a` stays.
 */
export class AndGraph implements Logic<number> {
  readonly zero: number = FALSE;
  readonly firstAnd: number;
  size: number;
  /** The literals that node n joins are at 2n and 2n + 1. */
  operands: Int32Array;

  constructor(
    readonly sourceCount: number,
    readonly ternary: boolean,
  ) {
    this.size = this.firstAnd = FIRST_SOURCE + sourceCount;
    this.operands = new Int32Array(4 * this.size);
  }

  sources(): number[] {
    return Array.from({ length: this.sourceCount }, (_, i) => 2 * (FIRST_SOURCE + i));
  }

  not(a: number): number {
    return a ^ 1;
  }

  and(a: number, b: number): number {
    if (a === FALSE || b === TRUE || a === b) return a;
    if (b === FALSE || a === TRUE) return b;
    return this.append(a, b);
  }

  or(a: number, b: number): number {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  select(condition: number, yes: number, no: number): number {
    if (yes === TRUE) return this.or(condition, no);
    return this.or(this.and(condition, yes), this.and(condition ^ 1, no));
  }

  /** A copy of `a` that nothing simplifies, for a fault to sit on. Only such a node has `TRUE` as an operand. */
  probe(a: number): number {
    return this.append(a, TRUE);
  }

  private append(a: number, b: number): number {
    if (2 * this.size === this.operands.length) {
      const grown = new Int32Array(2 * this.operands.length);
      grown.set(this.operands);
      this.operands = grown;
    }
    this.operands[2 * this.size] = a;
    this.operands[2 * this.size + 1] = b;
    return 2 * this.size++;
  }
}

/** The literals of `outputs`, made unknown wherever the circuit leaves them open. */
export function withOpenOutputs(
  graph: AndGraph,
  { open }: Pick<Circuit, "open">,
  sources: readonly number[],
  outputs: readonly number[],
): readonly number[] {
  if (!open) return outputs;
  const literals = lowerNetlist(graph, open, sources);
  return outputs.map((output, i) => graph.select(literals[open.outputs[i]], UNKNOWN, output));
}
