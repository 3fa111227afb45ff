// Expressions of a kernel. Building one computes nothing: it is evaluated wherever a statement uses it.
import { signed, unsigned } from "./module.js";

export type Code = readonly number[];
export type IntLike = Int | number;

const SIMD = 0xfd;
/** A shuffle of the bytes of two vectors: the last word of the first, then three words of the second. */
const WORDS_UP = Array.from({ length: 16 }, (_, byte) => 12 + byte);
export const simd = (opcode: number): Code => [SIMD].concat(unsigned(opcode));
export const codeOf = (value: IntLike): Code => (typeof value === "number" ? [0x41].concat(signed(value)) : value.code);

/** A 32-bit integer, an address, or a condition. Comparisons and shifts are unsigned. */
export class Int {
  constructor(readonly code: Code) {}

  plus(other: IntLike): Int {
    return this.with(other, 0x6a);
  }
  minus(other: IntLike): Int {
    return this.with(other, 0x6b);
  }
  times(other: IntLike): Int {
    return this.with(other, 0x6c);
  }
  and(other: IntLike): Int {
    return this.with(other, 0x71);
  }
  or(other: IntLike): Int {
    return this.with(other, 0x72);
  }
  xor(other: IntLike): Int {
    return this.with(other, 0x73);
  }
  shl(bits: IntLike): Int {
    return this.with(bits, 0x74);
  }
  shr(bits: IntLike): Int {
    return this.with(bits, 0x76);
  }
  equals(other: IntLike): Int {
    return this.with(other, 0x46);
  }
  below(other: IntLike): Int {
    return this.with(other, 0x49);
  }
  above(other: IntLike): Int {
    return this.with(other, 0x4b);
  }
  isZero(): Int {
    return new Int(this.code.concat(0x45));
  }
  lowestBit(): Int {
    return new Int(this.code.concat(0x68));
  }
  /** `yes` if this is not 0, else `no`, without a branch. */
  choose(yes: IntLike, no: IntLike): Int {
    return new Int(codeOf(yes).concat(codeOf(no), this.code, 0x1b));
  }
  /** This value in all four words. */
  splat(): Vec {
    return new Vec(this.code.concat(simd(17)));
  }

  private with(other: IntLike, opcode: number): Int {
    return new Int(this.code.concat(codeOf(other), opcode));
  }
}

/** 128 bits, called lanes, in four words. */
export class Vec {
  constructor(readonly code: Code) {}

  not(): Vec {
    return new Vec(this.code.concat(simd(77)));
  }
  and(other: Vec): Vec {
    return this.with(other, 78);
  }
  andNot(other: Vec): Vec {
    return this.with(other, 79);
  }
  or(other: Vec): Vec {
    return this.with(other, 80);
  }
  xor(other: Vec): Vec {
    return this.with(other, 81);
  }
  any(): Int {
    return new Int(this.code.concat(simd(83)));
  }
  /** All ones in each word that equals the other's. */
  wordsEqual(other: Vec): Vec {
    return this.with(other, 55);
  }
  wordsPlus(other: Vec): Vec {
    return this.with(other, 174);
  }
  /** The number of ones in each word. */
  wordsCounted(): Vec {
    return new Vec(this.code.concat(simd(98), simd(125), simd(127)));
  }
  /** The lanes moved up by one, with the top bit of `below` coming in at lane 0. */
  lanesUp(below: Int): Vec {
    const lowerWords = below.splat().code.concat(this.code, simd(13), WORDS_UP);
    return new Vec(this.code.concat(codeOf(1), simd(171), lowerWords, codeOf(31), simd(173), simd(80)));
  }
  word(index: number): Int {
    return new Int(this.code.concat(simd(27), index));
  }

  private with(other: Vec, opcode: number): Vec {
    return new Vec(this.code.concat(other.code, simd(opcode)));
  }
}

export const constant = (value: number): Int => new Int(codeOf(value));
const filled = (byte: number): Vec => new Vec(simd(12).concat(new Array<number>(16).fill(byte)));
export const [NO_LANES, ALL_LANES] = [filled(0), filled(0xff)];
export const [LANES, LANE_BYTES, LANE_WORDS] = [128, 16, 4];
