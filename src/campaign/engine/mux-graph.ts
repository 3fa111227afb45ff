import { type Cover, NARROW_COVER, truthTable, type TruthTable } from "../../circuit/cover.js";
import { type Logic, lowerCover } from "../../circuit/lower.js";
import { decisionDiagram } from "../../simulate/decision-diagram.js";
import { withRoom } from "../../solve/arrays.js";
import { memoized } from "../../support/memo.js";

/** A literal is twice a node's number, plus 1 for its complement. Node 0 is the constant. */
export const [FALSE, TRUE] = [0, 1];

/** The table with pin `top` moved to the front. */
function withFirstPin(table: TruthTable, top: number): TruthTable {
  const half = table.length / 2;
  const weight = half >> top;
  return table.map((_, row) => {
    const rest = row % half;
    return table[(rest - (rest % weight)) * 2 + (row < half ? 0 : weight) + (rest % weight)];
  });
}

/** The pin to decide on first, so that a multiplexer is one node wherever its select stands. */
const bestSplit = memoized((cover: Cover): { top: number; table: TruthTable } => {
  const pins = Array.from({ length: cover.width }, (_, pin) => 2 * (pin + 1));
  const splits = pins.map((_, top) => {
    const table = withFirstPin(truthTable(cover), top);
    let size = 0;
    decisionDiagram(table, pins, (select, yes, no) =>
      yes <= TRUE && no <= TRUE ? select ^ no : 2 * (pins.length + ++size),
    );
    return { top, table, size };
  });
  return splits.reduce((best, split) => (split.size < best.size ? split : best));
});

/**
 * Two-valued logic with one kind of gate, the multiplexer, and free inversion. RTL is mostly multiplexers, and a
 * difference on one data pin passes or stops without any arithmetic. Sources come first; a gate follows its operands.
 */
export class MuxGraph implements Logic<number> {
  readonly zero: number = FALSE;
  readonly firstGate: number;
  size: number;
  /** Node n is `select ? yes : no`, with those literals at 3n, 3n + 1 and 3n + 2. */
  operands: Int32Array;
  /** The nodes that hold their value in the good circuit, whatever the fault. */
  readonly shielded: Set<number> = new Set();

  constructor(sources: number) {
    this.size = this.firstGate = 1 + sources;
    this.operands = new Int32Array(6 * this.size);
  }

  not(a: number): number {
    return a ^ 1;
  }

  and(a: number, b: number): number {
    return (a & b & 1 ? this.sumOfTwoProducts(a >> 1, b >> 1) : undefined) ?? this.mux(a, b, FALSE);
  }

  or(a: number, b: number): number {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a: number, b: number): number {
    return this.mux(a, b ^ 1, b);
  }

  cover(cover: Cover, pins: readonly number[]): number {
    if (cover.width > NARROW_COVER || cover.cubes.length < 2)
      return lowerCover({ zero: FALSE, not: this.not, and: this.and.bind(this) }, cover, pins);
    const { top, table } = bestSplit(cover);
    return decisionDiagram(table, [pins[top], ...pins.toSpliced(top, 1)], this.mux.bind(this));
  }

  mux(select: number, yes: number, no: number): number {
    if (select <= TRUE) return select === TRUE ? yes : no;
    if (yes === no) return yes;
    return yes <= TRUE && no <= TRUE ? select ^ no : this.append(select, yes, no);
  }

  /** The literal as it is in the good circuit. */
  good(literal: number): number {
    this.shielded.add(this.size);
    return this.append(TRUE, literal, FALSE);
  }

  /** The complement of `s and x or not s and y`, if the two nodes are those products: a multiplexer in gates. */
  private sumOfTwoProducts(first: number, second: number): number | undefined {
    const { operands } = this;
    const isProduct = (node: number): boolean =>
      node >= this.firstGate && operands[3 * node + 2] === FALSE && operands[3 * node] !== TRUE;
    if (!isProduct(first) || !isProduct(second)) return undefined;
    for (let pair = 0; pair < 4; pair++) {
      const [i, j] = [pair & 1, pair >> 1];
      const select = operands[3 * first + i];
      if (select === (operands[3 * second + j] ^ 1))
        return this.mux(select, operands[3 * first + 1 - i], operands[3 * second + 1 - j]) ^ 1;
    }
    return undefined;
  }

  private append(select: number, yes: number, no: number): number {
    const at = 3 * this.size;
    const operands = (this.operands = withRoom(this.operands, at + 3));
    operands[at] = select;
    operands[at + 1] = yes;
    operands[at + 2] = no;
    return 2 * this.size++;
  }
}
