import type { Plan } from "./arena.js";
import { int, intAt, type IntCell, whileTrue } from "./statements.js";
import { constant, type Int, type IntLike } from "./values.js";

const summaryBytes = (capacity: number): number => 4 * Math.ceil(capacity / 1024);

/** Room for a `BitSet` of the numbers below `capacity`. */
export function reserveBitSet(plan: Plan, capacity: number): number {
  return plan.reserve(33 * summaryBytes(capacity));
}

/**
 * A set of numbers in a kernel's memory, which gives them back in ascending order. A summary, with a bit for
 * each word of members, keeps the walk short where members are few.
 */
export class BitSet {
  private readonly summary: Int;
  private readonly words: Int;

  constructor(address: Int, capacity: Int) {
    this.summary = int(address);
    this.words = int(address.plus(capacity.plus(1023).shr(10).shl(2)));
  }

  add(member: Int): void {
    const word = intAt(int(this.words.plus(member.shr(5).shl(2))));
    word.set(word.or(constant(1).shl(member)));
    const group = intAt(int(this.summary.plus(member.shr(10).shl(2))));
    group.set(group.or(constant(1).shl(member.shr(5))));
  }

  /** Takes out every member, none being below `least` or above `most`. `body` may add larger ones, and raise `most`. */
  drain(least: IntLike, most: Int, body: (member: Int) => void): void {
    const groupIndex = int(int(least).shr(10));
    whileTrue(groupIndex.above(most.shr(10)).isZero(), () => {
      const group = intAt(int(this.summary.plus(groupIndex.shl(2))));
      whileTrue(group, () => {
        const index = int(groupIndex.shl(5).plus(group.lowestBit()));
        const word = intAt(int(this.words.plus(index.shl(2))));
        whileTrue(word, () => body(int(index.shl(5).plus(takeLowest(word)))));
        group.set(group.and(constant(1).shl(index).xor(-1)));
      });
      groupIndex.add(1);
    });
  }
}

function takeLowest(word: IntCell): Int {
  const bits = int(word);
  word.set(bits.and(bits.minus(1)));
  return bits.lowestBit();
}
