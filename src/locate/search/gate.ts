import { compactCover, type Cover } from "../../circuit/cover.js";
import type { Cube } from "../../circuit/cube.js";
import { coverOfGate, type Netlist, Op } from "../../circuit/netlist.js";
import { memoized } from "../../support/memo.js";
import type { Mask } from "../../simulate/masks.js";

/**
 * A macro's function in a form where flipping a row costs nothing: a list of products, each ORed or XORed into
 * the result in turn. A product is `2 * length + XORED`, then its literals, each `2 * pin + negated`.
 */
export type Gate = readonly number[];

const [ORED, XORED] = [0, 1];

/** `evaluate` works on this many words at once, so every mask holds a multiple of it. */
export const BLOCK_WORDS = 4;

function product(cube: Cube, join: number): number[] {
  const literals = Array.from(cube).flatMap((bit, pin) => (bit === "-" ? [] : [2 * pin + (bit === "0" ? 1 : 0)]));
  return [2 * literals.length + join].concat(literals);
}

export function constantGate(value: 0 | 1): Gate {
  return value ? product("", XORED) : [];
}

const gateOfCover = memoized((cover: Cover): Gate => {
  const { cubes, value } = compactCover(cover);
  return cubes.flatMap((cube) => product(cube, ORED)).concat(constantGate(value ? 0 : 1));
});

export function gateOf(netlist: Netlist, net: number): Gate {
  const op = netlist.ops[net];
  if (op !== Op.Xor && op !== Op.Xnor) return gateOfCover(coverOfGate(netlist, net));
  const width = netlist.faninStart[net + 1] - netlist.faninStart[net];
  const pins = Array.from({ length: width }, (_, pin) => [2 + XORED, 2 * pin]);
  return pins.flat().concat(constantGate(op === Op.Xnor ? 1 : 0));
}

export function withRowFlipped(gate: Gate, row: string): Gate {
  const flipped = gate.slice();
  flipped.push(2 * row.length + XORED);
  for (let pin = 0; pin < row.length; pin++) flipped.push(2 * pin + (row[pin] === "0" ? 1 : 0));
  return flipped;
}

/** The gate's value, where pin i carries `values[drivers[i]]`. `zeros` gives the length. */
export function evaluate(gate: Gate, drivers: readonly number[], values: readonly Mask[], zeros: Mask): Mask {
  const result = zeros.slice();
  for (let word = 0; word < result.length; word += BLOCK_WORDS) {
    let sum0 = 0;
    let sum1 = 0;
    let sum2 = 0;
    let sum3 = 0;
    for (let at = 0; at < gate.length;) {
      const head = gate[at++];
      let term0 = -1;
      let term1 = -1;
      let term2 = -1;
      let term3 = -1;
      for (const end = at + (head >> 1); at < end; at++) {
        const value = values[drivers[gate[at] >> 1]];
        const negated = -(gate[at] & 1);
        term0 &= value[word] ^ negated;
        term1 &= value[word + 1] ^ negated;
        term2 &= value[word + 2] ^ negated;
        term3 &= value[word + 3] ^ negated;
      }
      const xored = -(head & XORED);
      sum0 = (sum0 | term0) ^ (sum0 & term0 & xored);
      sum1 = (sum1 | term1) ^ (sum1 & term1 & xored);
      sum2 = (sum2 | term2) ^ (sum2 & term2 & xored);
      sum3 = (sum3 | term3) ^ (sum3 & term3 & xored);
    }
    result[word] = sum0;
    result[word + 1] = sum1;
    result[word + 2] = sum2;
    result[word + 3] = sum3;
  }
  return result;
}
