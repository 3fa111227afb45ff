import type { StuckFault } from "../../circuit/fault.js";
import type { Netlist } from "../../circuit/netlist.js";
import { siteOf } from "../../circuit/sites.js";
import { compile, lineCounts, type Program } from "../program.js";
import { NO_SITE } from "../schedule.js";
import type { Simulated } from "../trace.js";

export const stemLine = (net: number, value: 0 | 1): number => 2 * net + value;

/** A fault as twice its line, plus the value that the line is stuck at. */
export function stuckLine(netlist: Netlist, fault: StuckFault): number {
  const site = siteOf(netlist, fault);
  const { firstPin, firstOutput } = lineCounts(netlist);
  const line = site.at === "stem" ? site.net : site.at === "pin" ? firstPin + site.pin : firstOutput + site.output;
  return 2 * line + fault.value;
}

/**
 * A circuit with places for a list of stuck-at faults. The kernels know a fault by its rank: equivalent faults
 * share one, and faults whose effects are likely to overlap have ranks that are close.
 */
export interface FaultProgram {
  readonly program: Program;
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
  return { program, sites: sites.slice(0, count), ranks };
}
