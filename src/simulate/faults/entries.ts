// The ANDs that a group evaluates in each cycle, as one list that is walked with no branch. A fault becomes one more
// AND, with a constant, so that the many ANDs without a fault pay nothing for it.
import { ROWS } from "../good-kernels.js";
import { WordList } from "../wasm/list.js";
import { forRange, int, intAt, type IntCell, vecAt, when, whileTrue } from "../wasm/statements.js";
import { type Int, LANES, type Vec } from "../wasm/values.js";
import { COMPLEMENT, FAULTS, masksOf, NODE_BYTES, NodeRecord, workOf } from "./layout.js";

const { entries, fresh, injections, spare } = FAULTS.cells;

/** An entry is the node that it belongs to, two operands, and the node that takes their AND. */
export const ENTRY_BYTES = 16;
/** One for each mask of an injection, of which a fault sets up to two. */
export const MOST_ADDED_ENTRIES = 2 * LANES;
const TEMPORARIES = 3;
/** Nodes that are no part of the circuit: temporaries, and the constants of the added entries. */
export const SPARE_BYTES = NODE_BYTES * (TEMPORARIES + MOST_ADDED_ENTRIES);

const spareNode = (index: number): Int => spare.plus(NODE_BYTES * index - ROWS);
const isFaulty = (record: NodeRecord): Int => record.word("injection").minus(injections);

export class Entries {
  /** ANDs that have been admitted, ascending, and have no entry yet. */
  readonly fresh: WordList = new WordList(fresh);
  private readonly end: IntCell = int(entries);
  private readonly lastConstant: IntCell = int(spareNode(TEMPORARIES - 1));

  /** Each comes after its operands. */
  forEach(body: (result: Int, first: Int, second: Int) => void): void {
    forRange(entries, this.end, ENTRY_BYTES, (entry) => {
      const [first, second, result] = [4, 8, 12].map((offset) => int(intAt(entry, offset)));
      body(result, first, second);
    });
  }

  /** A node with faults comes several times. */
  forNodes(body: (node: Int) => void): void {
    forRange(entries, this.end, ENTRY_BYTES, (entry) => body(int(intAt(entry))));
  }

  /** Merges the fresh ANDs in, from the back. */
  merge(): void {
    const from = int(this.end);
    this.fresh.forEach((node) => {
      const record = new NodeRecord(node);
      this.end.add(ENTRY_BYTES);
      when(isFaulty(record), () => masksOf(record).forEach((mask) => this.end.add(mask.any().times(ENTRY_BYTES))));
    });
    const to = int(this.end);
    whileTrue(to.above(from), () => {
      const node = this.fresh.pop();
      // An entry of zeros stands before the first, and ends the search.
      whileTrue(intAt(from.minus(ENTRY_BYTES)).above(node), () => {
        for (const cursor of [from, to]) cursor.add(-ENTRY_BYTES);
        vecAt(to).set(vecAt(from));
      });
      this.writeBefore(to, node);
    });
  }

  /** Writes a node's entries, the last one first. */
  private writeBefore(to: IntCell, node: Int): void {
    const record = new NodeRecord(node);
    const write = (first: Int, second: Int, result: Int): void => {
      to.add(-ENTRY_BYTES);
      [node, first, second, result].forEach((word, i) => intAt(to, 4 * i).set(word));
    };
    const operands = [record.word("first"), record.word("second")];
    const writeWithFaults = (): void => {
      const [firstHigh, secondHigh, low] = masksOf(record);
      const [highs, result] = [[firstHigh, secondHigh], int(node)];
      when(low.any(), () => {
        result.set(spareNode(2));
        write(result, this.zeroIn(low), node);
      });
      const [first, second] = operands.map((operand, i) =>
        highs[i].any().choose(spareNode(i).xor(COMPLEMENT), operand),
      );
      write(first, second, result);
      highs.forEach((high, i) =>
        when(high.any(), () => write(operands[i].xor(COMPLEMENT), this.zeroIn(high), spareNode(i))),
      );
    };
    when(isFaulty(record), writeWithFaults, () => write(operands[0], operands[1], node));
  }

  /** A constant that is 0 in these lanes, and 1 in the others. */
  private zeroIn(lanes: Vec): Int {
    this.lastConstant.add(NODE_BYTES);
    workOf(this.lastConstant).set(lanes.not());
    workOf(this.lastConstant.plus(COMPLEMENT)).set(lanes);
    return this.lastConstant;
  }
}
