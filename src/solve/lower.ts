import type { Circuit } from "../circuit/circuit.js";
import { type Cover, NARROW_COVER, truthTable } from "../circuit/cover.js";
import { type Disturbance, lowerGate } from "../circuit/lower.js";
import { type Netlist, nextStateNets, sourceCount } from "../circuit/netlist.js";
import { memoized } from "../support/memo.js";
import { Aig, FALSE, imageOf } from "./aig.js";

/** The rows of `table` in which the variable of that weight has `value`. */
function cofactor(table: readonly number[], weight: number, value: 0 | 1): number[] {
  return table.filter((_, row) => (row & weight) === value * weight);
}

/** How well a variable splits a function: best if the function ignores it or is an AND or XOR with it. */
function splitScore(table: readonly number[], weight: number): number {
  let [changes, lowOnes, highOnes] = [0, 0, 0];
  for (let row = 0; row < table.length; row++) {
    if (row & weight) continue;
    changes += table[row] ^ table[row + weight];
    lowOnes += table[row];
    highOnes += table[row + weight];
  }
  const half = table.length / 2;
  return changes === 0 ? Infinity : lowOnes % half === 0 || highOnes % half === 0 ? table.length : changes;
}

/** A tree of multiplexers, which hashing shares. It has a third of the variables of a sum of products. */
function decompose(aig: Aig, table: readonly number[], pins: readonly number[]): number {
  if (table[0] === 1) {
    const complement = table.map((bit) => bit ^ 1);
    return decompose(aig, complement, pins) ^ 1;
  }
  if (!table.includes(1)) return FALSE;
  const scores = pins.map((_, pin) => splitScore(table, table.length >> (pin + 1)));
  const split = scores.indexOf(Math.max(...scores));
  const [weight, others] = [table.length >> (split + 1), pins.toSpliced(split, 1)];
  const low = decompose(aig, cofactor(table, weight, 0), others);
  return scores[split] === Infinity
    ? low
    : aig.mux(pins[split], decompose(aig, cofactor(table, weight, 1), others), low);
}

/** The gates of a narrow cover, as operand pairs over the constant, the pins and the earlier gates. */
const templateOf = memoized((cover: Cover) => {
  const aig = new Aig();
  const root = decompose(aig, Array.from(truthTable(cover)), aig.inputs(cover.width));
  const [used, places, operands] = [aig.cone([root]), [] as number[], [] as number[]];
  for (let node = 0; node < aig.size; node++) {
    places.push(node <= cover.width ? 2 * node : 2 * (cover.width + 1) + operands.length);
    if (node > cover.width && used[node])
      operands.push(imageOf(places, aig.left[node]), imageOf(places, aig.right[node]));
  }
  return { operands, root: imageOf(places, root) };
});

/** `lowerGate`, with look-up tables in a form that suits a solver. */
export function gateLiteral(aig: Aig, netlist: Netlist, net: number, pins: readonly number[]): number {
  const cover = netlist.covers[net];
  if (!cover || cover.width > NARROW_COVER || cover.cubes.length < 2) return lowerGate(aig, netlist, net, pins);
  const { operands, root } = templateOf(cover);
  const images = [FALSE, ...pins];
  for (let at = 0; at < operands.length; at += 2) {
    const a = imageOf(images, operands[at]);
    const b = imageOf(images, operands[at + 1]);
    images.push(operands[at] > operands[at + 1] ? aig.xor(a, b) : aig.and(a, b));
  }
  return imageOf(images, root);
}

/** The literal of every net in one cycle, given those of the inputs and flip-flops. */
export function netLiterals(
  aig: Aig,
  netlist: Netlist,
  sources: readonly number[],
  disturbed: Disturbance<number> = (literal) => literal,
): number[] {
  const { faninStart, fanins } = netlist;
  const literals = sources.map(disturbed);
  for (let net = sourceCount(netlist); net < netlist.names.length; net++) {
    const pins: number[] = [];
    for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) pins.push(literals[fanins[pin]]);
    literals.push(disturbed(gateLiteral(aig, netlist, net, pins), net));
  }
  return literals;
}

/** One cycle of a circuit, as literals. */
export interface Cycle {
  readonly nets: readonly number[];
  readonly outputs: readonly number[];
  readonly next: readonly number[];
  /** For each output: it is open. */
  readonly open: readonly number[];
}

export function lowerCycle(
  aig: Aig,
  { netlist, open }: Pick<Circuit, "netlist" | "open">,
  sources: readonly number[],
  disturbed?: Disturbance<number>,
): Cycle {
  const nets = netLiterals(aig, netlist, sources, disturbed);
  const outputs = Array.from(netlist.outputs, (net) => nets[net]);
  const next = Array.from(nextStateNets(netlist), (net) => nets[net]);
  if (!open) return { nets, outputs, next, open: outputs.map(() => FALSE) };
  const openNets = netLiterals(aig, open, sources);
  return { nets, outputs, next, open: Array.from(open.outputs, (net) => openNets[net]) };
}

/** For each output: neither side leaves it open, and it differs. */
export function outputDifferences(aig: Aig, a: Cycle, b: Cycle): number[] {
  return a.outputs.map((output, i) => aig.and(aig.xor(output, b.outputs[i]), aig.or(a.open[i], b.open[i]) ^ 1));
}
