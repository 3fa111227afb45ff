import { type Logic, lowerNetlist } from "../circuit/lower.js";
import { nextStateNets } from "../circuit/netlist.js";
import { type Aig, FALSE, TRUE } from "../solve/aig.js";
import { ProductBuilder } from "../solve/product.js";
import type { System } from "../solve/safety/system.js";
import type { Pair, Side } from "./finding.js";

/** A value that may be unknown: "is surely 1" and "is surely 0". */
type Rails = readonly [one: number, zero: number];

function railLogic(aig: Aig): Logic<Rails> {
  return {
    zero: [FALSE, TRUE],
    not: ([one, zero]) => [zero, one],
    and: (a, b) => [aig.and(a[0], b[0]), aig.or(a[1], b[1])],
    ternary: true,
  };
}

function knownOutputs(product: ProductBuilder, { circuit, start }: Side): Rails[] {
  const { aig } = product;
  const { netlist, open } = circuit;
  const logic = railLogic(aig);
  const stored = [aig.inputs(start.length), aig.inputs(start.length)];
  const flipped = ([one, zero]: Rails, flip: number): Rails =>
    flip === FALSE ? [one, zero] : [aig.mux(flip, zero, one), aig.mux(flip, one, zero)];
  const glitch = product.glitches(circuit);
  const sources = [
    ...product.inputs.map((input): Rails => [input, input ^ 1]),
    ...product.upsets(circuit).map((flip, i) => flipped([stored[0][i], stored[1][i]], flip)),
  ];
  const nets = lowerNetlist(logic, netlist, sources, (rails, net) => flipped(rails, glitch(net)));
  stored.forEach((rails, rail) => {
    const next = Array.from(nextStateNets(netlist), (net) => nets[net][rail]);
    product.store(
      rails,
      next,
      start.replace(/./g, (bit) => (bit === "10"[rail] ? "1" : "0")),
    );
  });
  const openNets = open && lowerNetlist(logic, open, sources);
  return Array.from(netlist.outputs, (net, i): Rails => {
    const given = open && openNets ? openNets[open.outputs[i]][1] : TRUE;
    return [aig.and(nets[net][0], given), aig.and(nets[net][1], given)];
  });
}

/**
 * Three-valued simulation of the pair as a system; `bad` is that an output is known on both sides and differs.
 * A trace to it tells the circuits apart whatever states they start in.
 */
export function threeValuedProduct([first, second]: Pair): System {
  const product = new ProductBuilder(first.circuit, second.circuit);
  const { aig } = product;
  const [ours, theirs] = [knownOutputs(product, first), knownOutputs(product, second)];
  return product.system(
    aig.some(ours.flatMap(([one, zero], i) => [aig.and(one, theirs[i][1]), aig.and(zero, theirs[i][0])])),
  );
}
