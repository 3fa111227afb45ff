// Up to 128 faults at once, one to a lane, cycle after cycle. Only the group's region is evaluated: the fault
// sites, and the fan-outs of every node that has differed from the good circuit. It grows as differences spread.
import { GOOD, ROWS } from "../good-kernels.js";
import { BitSet } from "../wasm/bit-set.js";
import {
  forBits,
  forRange,
  int,
  intAt,
  type IntCell,
  splatAt,
  vec,
  vecAt,
  type VecCell,
  when,
  whileTrue,
} from "../wasm/statements.js";
import { constant, type Int, LANE_BYTES, NO_LANES, type Vec } from "../wasm/values.js";
import { CELL_WORDS, COMPLEMENT, differenceOf, FAULTS, Flag, NODE_SHIFT, nodeOf, NodeRecord } from "./layout.js";

const { pending, members, visited, changed, entries, results, live: liveLanes, cells } = FAULTS.cells;
const { size, firstAnd } = GOOD.cells;

/** The region as a list: a node, its two operands, and the address of its injection or 0. */
const ENTRY_BYTES = 16;
/** An injection: the lanes with the first operand stuck at 1, with the second stuck at 1, and with the output stuck at 0. */
export const INJECTION_BYTES = 3 * LANE_BYTES;

/** In two values only the difference of a node's plain literal is kept, since its complement's is the same. */
class Group {
  readonly live: VecCell = vec(vecAt(liveLanes));
  private readonly region: BitSet = new BitSet(members, size);
  /** Where the good values of this cycle are: the word of a row, and the bit in it. */
  private readonly word: IntCell = int(0);
  private readonly bit: VecCell = vec(NO_LANES);
  /** The entries of flip-flops come first. */
  private readonly flipflopsEnd: IntCell = int(0);
  private readonly entriesEnd: IntCell = int(0);
  /** The nodes of the region that have not differed yet are listed at `visited`, and its outputs at `changed`. */
  private readonly frontierEnd: IntCell = int(0);
  private readonly outputsEnd: IntCell = int(0);

  constructor(private readonly ternary: boolean) {}

  begin(cycle: Int): void {
    this.word.set(cycle.shr(5).shl(2));
    this.bit.set(constant(1).shl(cycle).splat());
  }

  list(): void {
    const { flipflopsEnd, entriesEnd, frontierEnd, outputsEnd } = this;
    [flipflopsEnd, entriesEnd].forEach((end) => end.set(entries));
    frontierEnd.set(visited);
    outputsEnd.set(changed);
    this.region.forEach((number) => {
      const node = int(number.shl(NODE_SHIFT));
      const record = new NodeRecord(node);
      [node, record.word("first"), record.word("second"), record.word("injection")].forEach((value, i) =>
        intAt(entriesEnd, 4 * i).set(value),
      );
      entriesEnd.add(ENTRY_BYTES);
      flipflopsEnd.set(number.below(firstAnd).choose(entriesEnd, flipflopsEnd));
      intAt(frontierEnd).set(node);
      frontierEnd.add(record.has("expanded").choose(0, 4));
      intAt(outputsEnd).set(node);
      outputsEnd.add(record.has("output").choose(4, 0));
    });
  }

  evaluate(): void {
    forRange(this.flipflopsEnd, this.entriesEnd, ENTRY_BYTES, (entry) => {
      const [node, first, second] = [0, 4, 8].map((offset) => int(intAt(entry, offset)));
      this.store(node, this.and(first, second, intAt(entry, 12)));
    });
  }

  /** Whether a node differs whose fan-outs may be outside the region. */
  escaped(): Int {
    const lanes = vec(NO_LANES);
    forRange(visited, this.frontierEnd, 4, (entry) => lanes.set(lanes.or(anyRail(this.rails(int(intAt(entry)))))));
    return lanes.and(this.live).any();
  }

  /** Finishes this cycle event by event, and takes what it meets into the region. */
  grow(): void {
    const queue = new BitSet(pending, size);
    const expand = (record: NodeRecord): void => {
      record.word("flags").set(record.word("flags").or(Flag.expanded));
      record.forFanouts((fanout) => {
        this.region.add(fanout);
        when(fanout.below(firstAnd).isZero(), () => queue.add(fanout));
      });
    };
    forRange(visited, this.frontierEnd, 4, (entry) => {
      const node = int(intAt(entry));
      when(anyRail(this.rails(node)).and(this.live).any(), () => expand(new NodeRecord(node)));
    });
    queue.drain(firstAnd, size.minus(1), (number) => {
      const node = int(number.shl(NODE_SHIFT));
      const record = new NodeRecord(node);
      const values = this.and(int(record.word("first")), int(record.word("second")), record.word("injection"));
      const moved = int(
        anyRail(this.rails(node).map((old, rail) => old.xor(values[rail])))
          .and(this.live)
          .any(),
      );
      this.store(node, values);
      when(moved, () => expand(record));
    });
  }

  /** Gives each lane that an output shows its result, and retires it. */
  detect(cycle: Int): void {
    const shown = vec(NO_LANES);
    // Both rails differ only where one circuit has a 0 and the other a 1.
    forRange(changed, this.outputsEnd, 4, (entry) =>
      shown.set(shown.or(this.rails(int(intAt(entry))).reduce((a: Vec, b) => a.and(b), this.live))),
    );
    when(shown.any(), () => {
      this.live.set(this.live.andNot(shown));
      for (const word of [0, 1, 2, 3])
        forBits(shown.word(word), (lane) => intAt(results.plus(lane.shl(2)), 128 * word).set(cycle));
    });
  }

  /** In any order, since no flip-flop feeds another without a node between them. */
  clock(): void {
    forRange(entries, this.flipflopsEnd, ENTRY_BYTES, (entry) => {
      const next = int(intAt(entry, 4));
      this.store(
        int(intAt(entry)),
        this.ternary ? [differenceOf(next), differenceOf(next.xor(COMPLEMENT))] : [differenceOf(nodeOf(next))],
      );
    });
  }

  /** Writes the cells, leaves everything else as it was before the group, and gives the end of the cells. */
  finish(): Int {
    const cell = int(cells);
    this.region.drain(0, size.minus(1), (number) => {
      const node = int(number.shl(NODE_SHIFT));
      const record = new NodeRecord(node);
      const values = this.rails(node).map((rail) => vec(rail.and(this.live)));
      when(number.below(firstAnd).and(anyRail(values).any()), () => {
        intAt(cell).set(number);
        vecAt(cell, 4).set(values[0]);
        vecAt(cell, 4 + LANE_BYTES).set(values[values.length - 1]);
        cell.add(4 * CELL_WORDS);
      });
      for (const literal of [node, node.plus(COMPLEMENT)]) differenceOf(literal).set(NO_LANES);
      record.word("flags").set(record.word("flags").and(~Flag.expanded));
      record.word("injection").set(0);
    });
    return cell;
  }

  private rails(node: Int): VecCell[] {
    return this.ternary ? [differenceOf(node), differenceOf(node.plus(COMPLEMENT))] : [differenceOf(node)];
  }

  private store(node: Int, values: readonly Vec[]): void {
    this.rails(node).forEach((rail, i) => rail.set(values[i]));
  }

  /** A literal in this cycle: its good value in every lane, and its faulty values. */
  private operand(literal: Int): { good: Vec; faulty: VecCell } {
    const good = vec(splatAt(literal.plus(this.word), ROWS).and(this.bit).wordsEqual(this.bit));
    return { good, faulty: vec(good.xor(differenceOf(this.ternary ? literal : nodeOf(literal)))) };
  }

  /** The differences of an AND. */
  private and(first: Int, second: Int, injection: Int): Vec[] {
    const [a, b] = [first, second].map((literal) => this.operand(literal));
    const [notA, notB] = this.ternary
      ? [first, second].map((literal) => this.operand(int(literal.xor(COMPLEMENT))))
      : [];
    const [ones, zeros] = [vec(a.faulty.and(b.faulty)), notA && vec(notA.faulty.or(notB.faulty))];
    when(injection, () => {
      const [firstHigh, secondHigh, low] = [0, 1, 2].map((mask) => vecAt(injection, mask * LANE_BYTES));
      ones.set(a.faulty.or(firstHigh).and(b.faulty.or(secondHigh)).andNot(low));
      zeros?.set(notA.faulty.andNot(firstHigh).or(notB.faulty.andNot(secondHigh)).or(low));
    });
    const differences = [ones.xor(a.good.and(b.good))];
    if (zeros) differences.push(zeros.xor(notA.good.or(notB.good)));
    return differences.map(vec);
  }
}

const anyRail = (rails: readonly Vec[]): Vec => rails.reduce((a, b) => a.or(b));

/** Takes a node into the region of the next group. */
export function include(number: Int): void {
  new BitSet(members, size).add(number);
}

/** Runs the group that has been set up for `cycles` cycles, or until all its faults are detected. Gives the end of the cells. */
export function runGroup(ternary: boolean, cycles: Int): Int {
  const group = new Group(ternary);
  const cycle = int(0);
  group.list();
  whileTrue(cycle.below(cycles).and(group.live.any()), () => {
    group.begin(cycle);
    group.evaluate();
    when(group.escaped(), () => {
      group.grow();
      group.list();
    });
    group.detect(cycle);
    group.clock();
    cycle.add(1);
  });
  return group.finish();
}
