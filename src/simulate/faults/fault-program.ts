import type { FaultEntry } from "../../circuit/fault-models.js";
import type { StuckFault } from "../../circuit/fault.js";
import { type Fanouts, fanoutsOf, findNet, type Netlist } from "../../circuit/netlist.js";
import { siteOf } from "../../circuit/sites.js";
import { compile, lineCounts, type Program } from "../program.js";
import { NO_SITE } from "../schedule.js";
import type { Simulated } from "../trace.js";

const [MOST_NETS_SEARCHED, MOST_FANOUTS_SEARCHED] = [256, 256];

export const stemLine = (net: number, value: 0 | 1): number => 2 * net + value;

/** A fault as twice its line, plus the value that the line is stuck at. */
export function stuckLine(netlist: Netlist, fault: StuckFault): number {
  const site = siteOf(netlist, fault);
  const { firstPin, firstOutput } = lineCounts(netlist);
  const line = site.at === "stem" ? site.net : site.at === "pin" ? firstPin + site.pin : firstOutput + site.output;
  return 2 * line + fault.value;
}

/** The pin by which `net` enters the gate called `sink`, or -1 unless there is just one. */
function onlyPin({ names }: Netlist, { start, sinks, pins }: Fanouts, net: number, sink: string): number {
  for (let at = start[net]; at < start[net + 1] && at < start[net] + MOST_FANOUTS_SEARCHED; at++)
    if (names[sinks[at]] === sink) return at + 1 < start[net + 1] && sinks[at + 1] === sinks[at] ? -1 : pins[at];
  return -1;
}

/**
 * By place: the `stuckLine` of a single stuck-at fault, and -1 for any other. Long lists go net by net, so a name is
 * mostly found just after the last one, and the netlist's index of names need not be built.
 */
export function stuckLines(netlist: Netlist, faults: readonly FaultEntry[]): Int32Array {
  const { names } = netlist;
  const fanouts = fanoutsOf(netlist);
  const lines = new Int32Array(faults.length).fill(-1);
  for (let place = 0, last = 0; place < faults.length; place++) {
    const entry = faults[place];
    const fault = "kind" in entry ? entry : entry.length === 1 ? entry[0] : undefined;
    if (fault?.kind !== "stuck") continue;
    let net = last;
    while (net < last + MOST_NETS_SEARCHED && net < names.length && names[net] !== fault.net) net++;
    if (names[net] !== fault.net) net = findNet(netlist, fault.net) ?? -1;
    if (net >= 0) last = net;
    const isPlain = net >= 0 && !fault.output && fault.pin === undefined;
    const pin = isPlain && fault.sink !== undefined ? onlyPin(netlist, fanouts, net, fault.sink) : -1;
    if (isPlain && fault.sink === undefined) lines[place] = stemLine(net, fault.value);
    else lines[place] = pin >= 0 ? 2 * (names.length + pin) + fault.value : stuckLine(netlist, fault);
  }
  return lines;
}

/**
 * A circuit with places for a list of stuck-at faults. The kernels know a fault by its rank: equivalent faults
 * share one, and faults whose effects are likely to overlap have ranks that are close.
 */
export interface FaultProgram {
  readonly program: Program;
  /** Whether a value may be unknown. */
  readonly ternary: boolean;
  /** By rank. */
  readonly sites: Int32Array;
}

/** The ANDs that can reach an output, cone after cone, going back through each flip-flop as it is met. */
function coneOrder({ operands, size, watched, firstFlipflop, firstAnd }: Program): Int32Array {
  const [order, stack, met] = [new Int32Array(size), new Int32Array(size), new Uint8Array(size)];
  let [count, depth] = [0, 0];
  const meet = (literal: number): void => {
    if (literal >> 1 >= firstFlipflop && !met[literal >> 1]) stack[depth++] = literal >> 1;
    met[literal >> 1] = 1;
  };
  for (const output of watched) {
    for (meet(output); depth > 0;) {
      const node = stack[--depth];
      if (node >= firstAnd) order[count++] = node;
      meet(operands[2 * node]);
      meet(operands[2 * node + 1]);
    }
  }
  return order.subarray(0, count);
}

/** `lines` are as `stuckLine` gives them, or -1 to be skipped. A fault that reaches no output gets rank -1. */
export function compileFaults(
  circuit: Simulated,
  lines: Int32Array,
  ternary: boolean,
): FaultProgram & { readonly ranks: Int32Array } {
  const { netlist } = circuit;
  const probes = new Int32Array(lineCounts(netlist).end);
  for (let i = 0; i < lines.length; i++) if (lines[i] >= 0) probes[lines[i] >> 1] = 1;
  const { program, sites: siteOfLiteral } = compile(circuit, { ternary, states: false, probes });
  const siteOfFault = lines.map((line) =>
    line < 0 ? NO_SITE : (siteOfLiteral as Int32Array)[probes[line >> 1] ^ (line & 1)],
  );
  const UNRANKED = -2;
  const rankOfSite = new Int32Array(4 * program.size).fill(-1);
  for (let i = 0; i < lines.length; i++) if (siteOfFault[i] !== NO_SITE) rankOfSite[siteOfFault[i]] = UNRANKED;
  const sites = new Int32Array(lines.length);
  let count = 0;
  for (const node of coneOrder(program)) {
    for (let site = 4 * node; site < 4 * node + 4; site++)
      if (rankOfSite[site] === UNRANKED) sites[(rankOfSite[site] = count++)] = site;
  }
  const ranks = siteOfFault.map((site) => (site === NO_SITE ? -1 : Math.max(-1, rankOfSite[site])));
  return { program, ternary: ternary || program.open, sites: sites.slice(0, count), ranks };
}
