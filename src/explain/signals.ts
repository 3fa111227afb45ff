import { applyFaults } from "../circuit/apply.js";
import { type Circuit, startState } from "../circuit/circuit.js";
import type { Fault } from "../circuit/fault.js";
import { lowerNetlist, ternaryLogic } from "../circuit/lower.js";
import { findNet, type Netlist, sourceCount } from "../circuit/netlist.js";
import { checkedRows } from "../circuit/patterns.js";
import { originalOf } from "../inject/origin.js";

/** A circuit with faults in it or supposed, and one cycle of it. */
export interface Situation {
  readonly circuit: Circuit;
  /** Default: the faults injected into the circuit. */
  readonly faults?: readonly Fault[];
  /** Competing explanations, best first; an inner list is one of several edits. The first is followed. */
  readonly candidates?: readonly (Fault | readonly Fault[])[];
  /** Input bits. */
  readonly pattern?: string;
  /** The flip-flops' bits in that cycle. */
  readonly state?: string;
  /** The state of the faulty circuit in that cycle, where it differs. */
  readonly faultyState?: string;
  /** Which cycle that is, for an upset or a glitch. Default: 1. */
  readonly cycle?: number;
}

/** Values by net of the drawn circuit, and by pin and by output, where a branch fault makes them differ from the net's. */
interface Side {
  readonly nets: readonly string[];
  readonly pins: readonly string[];
  readonly outputs: readonly string[];
}

/** What one pattern does in the good circuit and in the faulty one. */
export interface Signals {
  readonly good: Side;
  readonly faulty: Side;
  /** The nets whose difference reaches an output or a flip-flop: the sensitized paths. */
  readonly sensitized: Uint8Array;
}

export const differ = (good: string, faulty: string): boolean => good !== faulty && good !== "x" && faulty !== "x";

/** Those of `faults` that are only supposed, and must be applied to `circuit` to take effect. */
export function notInjected(circuit: Circuit, faults: readonly Fault[] = []): Fault[] {
  return faults.filter((fault) => !circuit.faults.includes(fault));
}

function sideOf(drawn: Netlist, { netlist }: Circuit, sources: string, glitched: readonly string[] = []): Side {
  const values = lowerNetlist(ternaryLogic, netlist, sources, (value, net) =>
    glitched.includes(netlist.names[net]) ? ternaryLogic.not(value) : value,
  );
  const twins = drawn.names.map((name) => findNet(netlist, name));
  const pins = twins.flatMap((twin, net) =>
    Array.from({ length: drawn.faninStart[net + 1] - drawn.faninStart[net] }, (_, pin) => {
      return twin === undefined ? "x" : (values[netlist.fanins[netlist.faninStart[twin] + pin]] ?? "x");
    }),
  );
  const own = netlist === drawn ? values : lowerNetlist(ternaryLogic, drawn, sources);
  return {
    nets: twins.map((twin, net) => (twin === undefined ? own[net] : values[twin])),
    pins,
    outputs: Array.from(netlist.outputs, (net) => values[net]),
  };
}

/** The faulty side has the given faults, or else the best candidate; the good side is the circuit before any `inject`. */
export function signalsOf(situation: Situation): Signals | undefined {
  const { circuit, faults, candidates, pattern, state, faultyState, cycle = 1 } = situation;
  if (pattern === undefined) return undefined;
  const { netlist } = circuit;
  const supposed = notInjected(circuit, faults?.length ? faults : [candidates?.[0] ?? []].flat());
  const [goodCircuit, faultyCircuit] =
    supposed.length > 0 ? [circuit, applyFaults(circuit, supposed)] : [originalOf(circuit), circuit];
  const [input] = checkedRows(circuit, [pattern], "pattern");
  const goodState = startState(circuit, state);
  const upsets = [...supposed, ...circuit.faults].flatMap((fault) =>
    fault.kind === "upset" && fault.cycle === cycle ? [fault.flipflop] : [],
  );
  const hitState = Array.from(goodState, (bit, i) =>
    upsets.includes(circuit.flipflops[i]) ? ternaryLogic.not(bit) : bit,
  ).join("");
  const glitched = faultyCircuit.faults.flatMap((fault) =>
    fault.kind === "glitch" && fault.cycle === cycle ? [fault.net] : [],
  );
  const good = sideOf(netlist, goodCircuit, input + goodState);
  const faulty = sideOf(netlist, faultyCircuit, input + (faultyState ?? hitState), glitched);

  const sensitized = new Uint8Array(netlist.names.length);
  const markDrivers = (sink: number): void => {
    for (let pin = netlist.faninStart[sink]; pin < netlist.faninStart[sink + 1]; pin++) {
      if (differ(good.pins[pin], faulty.pins[pin])) sensitized[netlist.fanins[pin]] = 1;
    }
  };
  netlist.outputs.forEach((net, i) => differ(good.outputs[i], faulty.outputs[i]) && (sensitized[net] = 1));
  for (let net = netlist.inputCount; net < sourceCount(netlist); net++) markDrivers(net);
  for (let net = sensitized.length - 1; net >= sourceCount(netlist); net--) {
    if (sensitized[net] && differ(good.nets[net], faulty.nets[net])) markDrivers(net);
  }
  return { good, faulty, sensitized };
}
