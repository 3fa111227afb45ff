import { GOOD, ROWS } from "../good-kernels.js";
import { WordList } from "../wasm/list.js";
import { int, intAt, type IntCell, splatAt, vec, vecAt, type VecCell, when } from "../wasm/statements.js";
import { constant, type Int, NO_LANES, type Vec } from "../wasm/values.js";
import { Entries } from "./entries.js";
import { COMPLEMENT, FAULTS, Flag, NodeRecord, numberOf, WORK, workOf } from "./layout.js";

const { boundary, frontier, outputs, flipflops, injections } = FAULTS.cells;

/** The rows of a literal and of its complement. */
export type Rails<Row = Vec> = readonly [Row, Row];

/** A literal in the faulty circuits. */
export const faultyOf = (literal: Int): Rails<VecCell> => [workOf(literal), workOf(literal.xor(COMPLEMENT))];

/** The same for a node, whose complement is at a fixed offset. */
export const faultyNode = (node: Int): Rails<VecCell> => [workOf(node), vecAt(node, WORK + COMPLEMENT)];

/** How many rails have to be computed. With no unknown values, the second is the complement of the first. */
export interface Values {
  complete(rails: Rails): Rails;
  /** The lanes in which two signals differ. */
  differing(a: Rails, b: Rails): Vec;
}

export const THREE_VALUES: Values = {
  complete: ([ones, zeros]) => [vec(ones), vec(zeros)],
  differing: (a, b) => a[0].xor(b[0]).or(a[1].xor(b[1])),
};

export const TWO_VALUES: Values = {
  complete(rails) {
    const ones = vec(rails[0]);
    return [ones, ones.not()];
  },
  differing: (a, b) => a[0].xor(b[0]),
};

export function assign(rails: Rails<VecCell>, values: Rails): void {
  rails.forEach((rail, i) => rail.set(values[i]));
}

export const exclusiveOr = (a: Rails, b: Rails): Rails => [a[0].xor(b[0]), a[1].xor(b[1])];

/** The nodes that a group of faults has to evaluate, called its members. Everything else is as in the good circuit. */
export class Region {
  /** Operands of members that are not members themselves. They are given their good values in each cycle. */
  readonly boundary: WordList = new WordList(boundary);
  /** Members that have never differed, so that their fan-outs need not be members. */
  readonly frontier: WordList = new WordList(frontier);
  readonly outputs: WordList = new WordList(outputs);
  readonly flipflops: WordList = new WordList(flipflops);
  readonly entries: Entries = new Entries();
  /** Where this cycle is in a good row: the word, and the bit in it. */
  private readonly word: IntCell = int(0);
  private readonly bit: VecCell = vec(NO_LANES);

  constructor(readonly values: Values) {}

  beginCycle(cycle: Int): void {
    this.word.set(cycle.shr(5).shl(2));
    this.bit.set(constant(1).shl(cycle).splat());
    this.boundary.forEach((node) => assign(faultyNode(node), this.values.complete(this.good(node))));
  }

  /** A node's good value in this cycle, in every lane. */
  good(node: Int): Rails {
    return [this.spread(node, 0), this.spread(node, COMPLEMENT)];
  }

  goodLiteral(literal: Int): Rails {
    return [this.spread(literal, 0), this.spread(literal.xor(COMPLEMENT), 0)];
  }

  /** The lanes in which a member differs from the good circuit. */
  differs(node: Int): Vec {
    return this.values.differing(faultyNode(node), this.good(node));
  }

  /** Makes a node a member, if it is none. ANDs must come in ascending order until the entries are merged. */
  admit(node: Int, record: NodeRecord): void {
    when(record.has("member").isZero(), () => {
      this.load(node, record);
      const [place, moved] = [int(record.word("place")), this.boundary.pop()];
      intAt(place).set(moved);
      new NodeRecord(moved).word("place").set(place);
      record.raise("member");
      this.frontier.push(node);
      when(record.has("output"), () => this.outputs.push(node));
      when(
        numberOf(node).below(GOOD.cells.firstAnd),
        () => this.flipflops.push(node),
        () => this.entries.fresh.push(node),
      );
      for (const operand of record.operandNodes()) this.load(operand, new NodeRecord(operand));
    });
  }

  /** Leaves every node as it was before the group. */
  clear(): void {
    const clear = (node: Int): void => {
      const record = new NodeRecord(node);
      assign(faultyNode(node), [NO_LANES, NO_LANES]);
      record.word("flags").set(record.word("flags").and(Flag.output | Flag.root));
      record.word("injection").set(injections);
    };
    this.boundary.forEach(clear);
    this.flipflops.forEach(clear);
    this.entries.forNodes(clear);
  }

  private spread(literal: Int, offset: number): Vec {
    return splatAt(literal.plus(this.word), ROWS + offset)
      .and(this.bit)
      .wordsEqual(this.bit);
  }

  /** Puts a node on the boundary, if it has no values yet. Until then its rows hold how it differs from the good circuit. */
  private load(node: Int, record: NodeRecord): void {
    when(record.has("loaded").isZero(), () => {
      assign(faultyNode(node), exclusiveOr(faultyNode(node), this.good(node)));
      record.raise("loaded");
      record.word("place").set(this.boundary.end);
      this.boundary.push(node);
    });
  }
}
