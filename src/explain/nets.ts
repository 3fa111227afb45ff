import type { Circuit } from "../circuit/circuit.js";
import type { Fault } from "../circuit/fault.js";
import { findNet, isMacro, isTie } from "../circuit/netlist.js";
import { originalOf } from "../inject/origin.js";
import { type Tagged, tagged, withHidden } from "../support/tag.js";
import { formulaOf, gateName } from "./gate-functions.js";
import { differ, signalsOf, type Situation } from "./signals.js";

export type NetValue = 0 | 1 | "x";

export interface NetRow {
  readonly net: string;
  readonly gate: string;
  readonly formula: string | null;
  /** Without any fault. */
  readonly value?: NetValue;
  readonly faulty?: NetValue;
  /** Whether the net is wrong, and its error goes on to an output or a flip-flop. */
  readonly sensitized?: boolean;
}

export interface NetOptions {
  /** Input bits. */
  readonly pattern?: string;
  /** A state's name, bits, `"reset"` or `"unknown"`. */
  readonly state?: string;
  /** Followed together, without being injected. Default: the circuit's own. */
  readonly faults?: readonly Fault[];
}

export interface NetTable extends Tagged<"NetTable"> {
  readonly situation: Situation;
  readonly nets: readonly NetRow[];
  readonly pattern?: string;
  /** By net. */
  readonly values?: Readonly<Record<string, NetValue>>;
  /** With a fault: whether it changes an output or the next state. */
  readonly shows?: boolean;
}

const valueOf = (bit: string): NetValue => (bit === "x" ? bit : bit === "1" ? 1 : 0);

/** What drives each net; with a pattern, its value, without and with the faults. */
export function explainNets(circuit: Circuit, options: NetOptions = {}): NetTable {
  const { netlist } = circuit;
  const situation = { circuit, pattern: options.pattern, state: options.state, faults: options.faults };
  const signals = signalsOf(situation);
  const twoSided = signals && circuit.faults.length + (options.faults?.length ?? 0) > 0;
  // The formulas go with the good values.
  const described = signals && !options.faults?.length ? originalOf(circuit).netlist : netlist;
  const nets = netlist.names.flatMap((name, net): NetRow[] => {
    if (isTie(netlist, net)) return [];
    const twin = findNet(described, name);
    const [source, gate] = twin === undefined ? [netlist, net] : [described, twin];
    const row = {
      net: name,
      gate: gateName(source, gate),
      formula: isMacro(source, gate) ? formulaOf(source, gate) : null,
    };
    if (!signals) return [row];
    const [good, faulty] = [signals.good.nets[net], signals.faulty.nets[net]];
    const sensitized = signals.sensitized[net] === 1 && differ(good, faulty);
    return [{ ...row, value: valueOf(good), ...(twoSided && { faulty: valueOf(faulty), sensitized }) }];
  });
  const values = signals && Object.fromEntries(nets.map(({ net, value }) => [net, value as NetValue]));
  const shows = twoSided ? signals.sensitized.includes(1) : undefined;
  return tagged("NetTable", withHidden({ nets, pattern: options.pattern, values, shows }, { situation }));
}
