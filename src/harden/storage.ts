import { withSuffix } from "../circuit/buses.js";
import type { Cover } from "../circuit/cover.js";
import { stateCubes } from "../circuit/encode.js";
import { anyOf, type Gates } from "./gates.js";

export interface Reading {
  /** The machine's bits, as recovered from the register. */
  readonly data: readonly number[];
  /** Makes a net that rises on an error that cannot be corrected. */
  readonly error?: (stem: string) => number;
  /** Makes the nets of which one rises on an error that is corrected. */
  readonly corrects?: () => readonly number[];
  readonly position?: readonly number[];
  /** By stored bit, its corrected value. */
  readonly corrected?: readonly (number | undefined)[];
  /** The parity of the whole word. */
  readonly odd?: number;
}

/** A way to keep some of a machine's bits in a register. Numbers are handles of a builder. */
export interface Storage {
  readonly flipflops: readonly string[];
  /** The register's word for the machine's bits. */
  encode(bits: string): string;
  /** Left out where it has a word for any bits. */
  readonly holdable?: readonly string[];
  read(gates: Gates, stored: readonly number[]): Reading;
  /** The register's next word for the machine's next bits. */
  write(gates: Gates, data: readonly number[]): readonly number[];
}

/** Gives a name that the machine does not use. */
export type Namer = (stem: string) => string;

export function plainStorage(names: readonly string[]): Storage {
  return { flipflops: names, encode: (bits) => bits, read: (_, data) => ({ data }), write: (_, data) => data };
}

export const MAJORITY: Cover = { width: 3, cubes: ["11-", "1-1", "-11"], value: 1 };
const DISSENT: Cover = { width: 3, cubes: ["000", "111"], value: 0 };

/** Three copies. The first keeps the machine's names, so that one fault can be tried under every scheme. */
export function tripleStorage(names: readonly string[], fresh: Namer): Storage {
  return {
    flipflops: [...names, ...["b", "c"].flatMap((copy) => names.map((name) => fresh(withSuffix(name, copy))))],
    encode: (bits) => bits.repeat(3),
    read(gates, stored) {
      const ofCopies = (suffix: string, logic: Cover): number[] =>
        names.map((name, bit) => {
          const copies = [0, 1, 2].map((copy) => stored[copy * names.length + bit]);
          return gates.add(withSuffix(name, suffix), logic, copies);
        });
      return { data: ofCopies("voted", MAJORITY), corrects: () => ofCopies("outvoted", DISSENT) };
    },
    write: (_, data) => [...data, ...data, ...data],
  };
}

/** Another encoding: where the machine's bits are `values[i]`, the register holds `codes[i]`. */
export function recodedStorage(
  names: readonly string[],
  values: readonly string[],
  codes: readonly string[],
  fresh: Namer,
): Storage {
  const width = codes[0].length;
  const flipflops = Array.from({ length: width }, (_, bit) => fresh(`e${width - 1 - bit}`));
  const setting = (terms: readonly number[], words: readonly string[], bit: number): number[] =>
    terms.filter((_, state) => words[state][bit] === "1");
  return {
    flipflops,
    holdable: values,
    encode: (bits) => codes[values.indexOf(bits)],
    read(gates, stored) {
      const states = stateCubes(codes).map((cube, state) => gates.match(`in_state${state}`, cube, stored));
      return { data: names.map((name, bit) => gates.any(name, setting(states, values, bit))) };
    },
    write(gates, data) {
      const states = stateCubes(values).map((cube, state) => gates.match(`to_state${state}`, cube, data));
      return flipflops.map((name, bit) => {
        const pins = setting(states, codes, bit);
        return gates.add(`next_${name}`, anyOf(pins), pins);
      });
    },
  };
}
