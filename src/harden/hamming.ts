import { withSuffix } from "../circuit/buses.js";
import { Op } from "../circuit/netlist.js";
import { popcount, toBits } from "../support/bits.js";
import { type Namer, type Storage } from "./storage.js";

/** The least k with 2^k >= n + k + 1. */
function parityBitsFor(dataBits: number): number {
  let count = 0;
  while (2 ** count < dataBits + count + 1) count++;
  return count;
}

/** A parity bit: its place in the word (from 0), and the data bits with which it keeps even parity. */
interface Check {
  readonly name: string;
  readonly place: number;
  readonly covers: readonly number[];
}

/**
 * A Hamming code word. Positions count from 1 at the left, parity bits `p1 p2 p3 ...` sit at 1, 2, 4, ..., and the
 * machine's bits fill the rest in order. With `overall`, a last bit `p0` makes the whole word even, which tells two
 * wrong bits from one.
 */
export function hammingStorage(names: readonly string[], fresh: Namer, overall: boolean): Storage {
  const parityBits = parityBitsFor(names.length);
  const length = names.length + parityBits;
  const positions = Array.from({ length }, (_, place) => place + 1).filter((position) => popcount(position) > 1);
  const bitsWhere = (holds: (position: number) => boolean): number[] =>
    positions.flatMap((position, bit) => (holds(position) ? [bit] : []));
  const checks: Check[] = Array.from({ length: parityBits }, (_, j) => ({
    name: fresh(`p${j + 1}`),
    place: 2 ** j - 1,
    covers: bitsWhere((position) => (position & (2 ** j)) !== 0),
  }));
  // A data bit that an odd number of parity bits cover cancels out of the parity of the whole word.
  if (overall) checks.push({ name: fresh("p0"), place: length, covers: bitsWhere((at) => popcount(at) % 2 === 0) });

  function word<T>(data: ArrayLike<T>, parity: (check: Check, covered: T[]) => T): T[] {
    const bits = new Array<T>(names.length + checks.length);
    positions.forEach((position, bit) => (bits[position - 1] = data[bit]));
    for (const check of checks)
      bits[check.place] = parity(
        check,
        Array.from(check.covers, (bit) => data[bit]),
      );
    return bits;
  }

  return {
    flipflops: word(names, ({ name }) => name),
    encode: (bits) => word(bits, (_, covered) => String(covered.filter((bit) => bit === "1").length % 2)).join(""),
    write: (gates, data) => word(data, ({ name }, covered) => gates.parity(`next_${name}`, covered)),
    read(gates, stored) {
      const raw = positions.map((position) => stored[position - 1]);
      const failed = checks.map(({ name, place, covers }, j) => {
        const covered = covers.map((bit) => raw[bit]);
        return gates.parity(j < parityBits ? `c${j}` : `check_${name}`, covered, stored[place]);
      });
      const position = failed.slice(0, parityBits).reverse();
      const data = names.map((name, bit) => {
        const wrong = gates.match(withSuffix(name, "wrong"), toBits(positions[bit], parityBits), position);
        return gates.add(withSuffix(name, "corrected"), Op.Xor, [raw[bit], wrong]);
      });
      const corrected = word<number | undefined>(data, () => undefined);
      if (!overall) return { data, position, corrected, corrects: () => position };
      const pins = [gates.add("word_wrong", Op.Or, position), gates.parity("word_odd", failed)];
      return {
        data,
        position,
        corrected,
        odd: pins[1],
        corrects: () => [pins[1]],
        error: (stem) => gates.match(stem, "10", pins),
      };
    },
  };
}
