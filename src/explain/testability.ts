// Goldstein's SCOAP measures. A table is treated as a gate: its cheapest cube sets it, or passes a pin on.
import type { Circuit } from "../circuit/circuit.js";
import type { Cube } from "../circuit/cube.js";
import {
  faninsOf,
  fanoutsOf,
  isMacro,
  isTie,
  type Netlist,
  nextStateNets,
  Op,
  sourceCount,
} from "../circuit/netlist.js";
import { type AnalysisOptions, Budget } from "../support/budget.js";
import type { Steps } from "../support/steps.js";
import { type Tagged, tagged, withHidden } from "../support/tag.js";
import { gateCubes, gateName } from "./gate-functions.js";

export interface TestabilityRow {
  readonly net: string;
  readonly gate: string;
  /** The effort to set the net to 0, to set it to 1, and to observe it. None where no assignment to a gate does. */
  readonly cc0: number | null;
  readonly cc1: number | null;
  readonly co: number | null;
}

export interface TestabilityStep {
  readonly step: number;
  readonly net: string;
  readonly measure: "cc0" | "cc1" | "co";
  readonly value: number | null;
  /** The cheapest way, and the sum that it costs. */
  readonly by: string;
  readonly sum: string;
}

export interface Testability extends Tagged<"Testability"> {
  readonly circuit: Circuit;
  readonly nets: readonly TestabilityRow[];
  readonly steps: readonly TestabilityStep[];
  readonly notes: readonly string[];
}

/** By value, then by net. */
export type Controllability = readonly [Float64Array, Float64Array];

export interface Literal {
  readonly net: number;
  readonly value: 0 | 1;
}

function literalsOf(netlist: Netlist, gate: number, cube: Cube): Literal[] {
  const pins = faninsOf(netlist, gate);
  return [...cube].flatMap((bit, pin): Literal[] =>
    bit === "-" ? [] : [{ net: pins[pin], value: bit === "1" ? 1 : 0 }],
  );
}

interface Way {
  readonly literals: readonly Literal[];
  readonly cost: number;
}

/** The first of the cubes that cost least. */
export function cheapest(netlist: Netlist, gate: number, cubes: readonly Cube[], costs: Controllability): Way {
  let best: Way = { literals: [], cost: Infinity };
  for (const cube of cubes) {
    const literals = literalsOf(netlist, gate, cube);
    const cost = literals.reduce((sum, { net, value }) => sum + costs[value][net], 0);
    if (cost < best.cost) best = { literals, cost };
  }
  return best;
}

const NETS_BETWEEN_PAUSES = 256;

export function* controllability(netlist: Netlist): Steps<Controllability> {
  const size = netlist.names.length;
  const costs = [new Float64Array(size).fill(1), new Float64Array(size).fill(1)] as const;
  for (let net = sourceCount(netlist); net < size; net++) {
    for (const value of [0, 1]) {
      if (isTie(netlist, net)) costs[value][net] = netlist.ops[net] - Op.Tie0 === value ? 0 : Infinity;
      else costs[value][net] = cheapest(netlist, net, gateCubes(netlist, net).setting[value], costs).cost + 1;
    }
    if (net % NETS_BETWEEN_PAUSES === 0) yield;
  }
  return costs;
}

/** A net's observability, and the gate through which it is cheapest; no gate for an output. */
type Exit = Way & { readonly gate?: number };

export function* observability(netlist: Netlist, costs: Controllability): Steps<Exit[]> {
  const { start, sinks, pins } = fanoutsOf(netlist);
  const exits = netlist.names.map((): Exit => ({ literals: [], cost: Infinity }));
  for (const net of [...netlist.outputs, ...nextStateNets(netlist)]) exits[net] = { literals: [], cost: 0 };
  for (let net = exits.length - 1; net >= 0; net--) {
    for (let at = start[net]; at < start[net + 1] && exits[net].cost > 0; at++) {
      const gate = sinks[at];
      const passing = gateCubes(netlist, gate).passing(pins[at] - netlist.faninStart[gate]);
      const { literals, cost } = cheapest(netlist, gate, passing, costs);
      const total = exits[gate].cost + cost + 1;
      if (total < exits[net].cost) exits[net] = { literals, cost: total, gate };
    }
    if (net % NETS_BETWEEN_PAUSES === 0) yield;
  }
  return exits;
}

const finite = (cost: number): number | null => (cost === Infinity ? null : cost);

/** Controllability from the inputs forward, then observability from the outputs back. */
function stepsOf(netlist: Netlist, costs: Controllability, exits: readonly Exit[]): TestabilityStep[] {
  const { names } = netlist;
  const steps: TestabilityStep[] = [];
  const add = (net: number, measure: TestabilityStep["measure"], cost: number, by: string, terms: number[]): void => {
    const [step, value] = [steps.length + 1, finite(cost)];
    const working = value === null ? { by: "no way", sum: "" } : { by, sum: terms.join(" + ") };
    steps.push({ step, net: names[net], measure, value, ...working });
  };
  const textOf = ({ literals }: Way): string => literals.map(({ net, value }) => `${names[net]} = ${value}`).join(", ");
  const termsOf = ({ literals }: Way): number[] => [...literals.map(({ net, value }) => costs[value][net]), 1];
  const nets = [...names.keys()].filter((net) => !isTie(netlist, net));
  for (const net of nets.filter((net) => isMacro(netlist, net))) {
    for (const value of [0, 1] as const) {
      const way = cheapest(netlist, net, gateCubes(netlist, net).setting[value], costs);
      add(net, `cc${value}`, costs[value][net], textOf(way) || "a constant", termsOf(way));
    }
  }
  const outputs = new Set(netlist.outputs);
  for (const net of nets.reverse()) {
    const exit = exits[net];
    if (exit.gate === undefined) add(net, "co", exit.cost, outputs.has(net) ? "an output" : "a flip-flop", [0]);
    else {
      const by = `through ${names[exit.gate]}${exit.literals.length > 0 ? ` with ${textOf(exit)}` : ""}`;
      add(net, "co", exit.cost, by, [exits[exit.gate].cost, ...termsOf(exit)]);
    }
  }
  return steps;
}

/** How hard each net is to set and to observe. The measures treat a gate's inputs as independent, so they are estimates. */
export async function explainTestability(circuit: Circuit, options: AnalysisOptions = {}): Promise<Testability> {
  const { netlist } = circuit;
  const budget = Budget.of(options);
  const costs = await budget.finish(controllability(netlist));
  const exits = await budget.finish(observability(netlist, costs));
  const nets = netlist.names.flatMap((name, net) => {
    const [cc0, cc1, co] = [costs[0][net], costs[1][net], exits[net].cost].map(finite);
    return isTie(netlist, net) ? [] : [{ net: name, gate: gateName(netlist, net), cc0, cc1, co }];
  });
  const notes = netlist.flipflopCount > 0 ? ["Flip-flops count as inputs and outputs, as under full scan."] : [];
  return tagged("Testability", withHidden({ nets, steps: stepsOf(netlist, costs, exits), notes }, { circuit }));
}
