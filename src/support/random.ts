import { InputError } from "./errors.js";

const rotateLeft = (word: number, by: number): number => (word << by) | (word >>> (32 - by));

/** The seed that a text stands for: the low 53 bits of the 64-bit FNV-1a hash of its UTF-8. It must never change. */
export function seedOfText(text: string): number {
  let hash = 0xcbf29ce484222325n;
  // An accented letter has two spellings in Unicode, and keyboards differ in which they type.
  for (const byte of new TextEncoder().encode(text.normalize("NFC")))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return Number(BigInt.asUintN(53, hash));
}

/** The random stream: xoshiro128**. Published results depend on it, so its output must never change. */
export class Random {
  private readonly state: Int32Array = new Int32Array(4);

  constructor(seed: number = 1) {
    if (!Number.isSafeInteger(seed)) throw new InputError(`a seed is a whole number, not ${seed}`);
    const halves = [seed | 0, Math.floor(seed / 2 ** 32) | 0];
    let mixed = 0;
    for (let i = 0; i < 4; i++) {
      mixed = (mixed + halves[i & 1] + 0x9e3779b9) | 0;
      mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
      mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
      mixed ^= mixed >>> 16;
      this.state[i] = mixed;
    }
  }

  /** @internal A stream that goes on as this one would, and leaves this one where it is. */
  copy(): Random {
    const copy = new Random();
    copy.state.set(this.state);
    return copy;
  }

  /** 32 random bits, unsigned. */
  word(): number {
    const state = this.state;
    const result = Math.imul(rotateLeft(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotateLeft(state[3], 11);
    return result >>> 0;
  }

  /** A uniform whole number from 0 to `bound - 1`, for a bound of 1 to 2^32. */
  below(bound: number): number {
    if (!(bound >= 1 && bound <= 2 ** 32)) throw new RangeError(`cannot draw below ${bound}`);
    const unbiased = 2 ** 32 - (2 ** 32 % bound);
    for (;;) {
      const word = this.word();
      if (word < unbiased) return word % bound;
    }
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[this.below(items.length)];
  }

  /** Text of `count` random bits. */
  bits(count: number): string {
    return Array.from({ length: count }, () => this.word() >>> 31).join("");
  }
}
