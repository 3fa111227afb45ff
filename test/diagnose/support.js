// Three values, by the definition: a gate is known if every reading of its unknown pins gives the same value.
import { applyFaults } from "../../src/circuit/apply.js";
import { faultText } from "../../src/circuit/fault.js";
import { faninsOf, nextStateNets, sourceCount } from "../../src/circuit/netlist.js";
import { InputError } from "../../src/support/errors.js";
import { gateValue } from "../support/brute-force.js";

function ternaryGate(op, cover, pins) {
  const at = pins.indexOf("x");
  if (at < 0) return Number(gateValue(op, cover, pins));
  const [low, high] = [0, 1].map((bit) => ternaryGate(op, cover, pins.with(at, bit)));
  return low === high ? low : "x";
}

/** The outputs, cycle by cycle. `upsets` are faults. */
export function ternaryResponse(netlist, inputs, state = "", upsets = []) {
  return inputs.map((input, cycle) => {
    const values = [...input, ...state].map((bit) => (bit === "x" ? bit : Number(bit)));
    for (const { flipflop } of upsets.filter((upset) => upset.cycle === cycle + 1)) {
      const net = netlist.names.indexOf(flipflop);
      if (values[net] !== "x") values[net] ^= 1;
    }
    for (let net = sourceCount(netlist); net < netlist.names.length; net++) {
      const pins = Array.from(faninsOf(netlist, net), (fanin) => values[fanin]);
      values.push(ternaryGate(netlist.ops[net], netlist.covers[net], pins));
    }
    state = Array.from(nextStateNets(netlist), (net) => values[net]);
    return Array.from(netlist.outputs, (net) => values[net]).join("");
  });
}

/** `pattern:output` for each bit that is known in both and differs. */
export const failures = (ours, theirs) =>
  ours.flatMap((row, i) =>
    [...row].flatMap((bit, o) => (["01", "10"].includes(bit + theirs[i][o]) ? [`${i}:${o}`] : [])),
  );

export const contradicts = (ours, theirs) => failures(ours, theirs).length > 0;

/** The outputs of `circuit` with the faults of `entry` in it, or nothing if they close a loop. */
export function faultyResponse(circuit, entry, patterns, state) {
  const faults = [entry].flat();
  try {
    return ternaryResponse(
      applyFaults(circuit, faults).netlist,
      patterns,
      state,
      faults.filter(({ kind }) => kind === "upset"),
    );
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Every bridge that closes no loop. A wired AND or OR names the earlier net first. */
export function allBridges(circuit) {
  const { names } = circuit.netlist;
  return names
    .flatMap((net, i) =>
      names.flatMap((other, j) =>
        (i < j ? ["and", "or", "over"] : i > j ? ["over"] : []).map((mode) => ({ kind: "bridge", net, mode, other })),
      ),
    )
    .filter((bridge) => faultyResponse(circuit, bridge, []));
}

export const allUpsets = ({ flipflops }, cycles) =>
  Array.from({ length: cycles }, (_, i) =>
    flipflops.map((flipflop) => ({ kind: "upset", flipflop, cycle: i + 1 })),
  ).flat();

/** `blur` is the share, in percent, of bits that are x. */
export const randomRows = (random, count, width, blur = 0) =>
  Array.from({ length: count }, () => blurred(random, random.bits(width), blur));

export const blurred = (random, row, blur) => row.replace(/./g, (bit) => (random.below(100) < blur ? "x" : bit));

export const textsOf = (entries) => entries.map((entry) => [entry].flat().map(faultText).join(" + "));
