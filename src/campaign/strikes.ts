import { type FaultEntry, partsOf } from "../circuit/fault-models.js";
import { isTransient } from "../circuit/fault.js";
import type { Outcome, Runs } from "./outcome.js";

/** Every site in every cycle, numbered site by site; or a list. Cycles count from 0, and ascend. */
export type StrikeSpace =
  | { readonly kind: "upset" | "glitch"; readonly sites: readonly string[]; readonly cycles: Int32Array }
  | { readonly kind: "list"; readonly faults: readonly FaultEntry[] };

/** The `count` strikes that are run: those from number `from` on, or in a sample the ascending numbers `drawn`. */
export interface Selection {
  readonly space: StrikeSpace;
  readonly from: number;
  readonly count: number;
  readonly drawn?: Float64Array;
}

/** Selected strikes of one site. In a list, each fault is a site, and is struck in the cycle in which it begins to act. */
export interface SiteStrikes {
  readonly site: number;
  readonly cycles: Int32Array;
}

export function spaceSize(space: StrikeSpace): number {
  return space.kind === "list" ? space.faults.length : space.sites.length * space.cycles.length;
}

function onset(entry: FaultEntry): number {
  const parts = partsOf(entry);
  return parts.length > 0 && parts.every(isTransient) ? Math.min(...parts.map(({ cycle }) => cycle)) - 1 : 0;
}

export function* bySite({ space, from, count, drawn }: Selection): Generator<SiteStrikes> {
  for (let at = 0, end; at < count; at = end) {
    const number = drawn ? drawn[at] : from + at;
    if (space.kind === "list") {
      end = at + 1;
      yield { site: number, cycles: Int32Array.of(onset(space.faults[number])) };
      continue;
    }
    const { cycles } = space;
    const site = Math.floor(number / cycles.length);
    const first = site * cycles.length;
    if (drawn) {
      for (end = at + 1; end < count && drawn[end] < first + cycles.length;) end++;
      yield { site, cycles: Int32Array.from(drawn.subarray(at, end), (other) => cycles[other - first]) };
    } else {
      end = Math.min(count, first + cycles.length - from);
      yield { site, cycles: cycles.subarray(number - first, from + end - first) };
    }
  }
}

/** Visits, in order, each stretch of one site's strikes that share an outcome: `cycles[from]` up to `cycles[to]`. */
export function forEachStretch(
  selection: Selection,
  { lengths, outcomes }: Runs,
  visit: (site: number, cycles: Int32Array, from: number, to: number, outcome: Outcome) => void,
): void {
  let [run, left] = [-1, 0];
  for (const { site, cycles } of bySite(selection)) {
    for (let from = 0, to; from < cycles.length; from = to) {
      if (left === 0) left = lengths[++run];
      to = Math.min(cycles.length, from + left);
      left -= to - from;
      visit(site, cycles, from, to, outcomes[run]);
    }
  }
}

export function faultAt(space: StrikeSpace, site: number, cycle: number): FaultEntry {
  if (space.kind === "list") return space.faults[site];
  const name = space.sites[site];
  return space.kind === "upset"
    ? { kind: "upset", flipflop: name, cycle: cycle + 1 }
    : { kind: "glitch", net: name, cycle: cycle + 1 };
}

/** The net, flip-flop or state that a fault is at. Of several faults, that of the first. */
export function siteName(entry: FaultEntry): string {
  const [fault] = partsOf(entry);
  if (fault === undefined) return "no fault";
  if ("net" in fault) return fault.net;
  if ("flipflop" in fault) return fault.flipflop;
  return "macro" in fault ? fault.macro : fault.state;
}
