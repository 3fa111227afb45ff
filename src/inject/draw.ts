import { editNetlist } from "../circuit/apply.js";
import { bridgeOf } from "../circuit/bridge.js";
import type { Circuit } from "../circuit/circuit.js";
import { withBit } from "../circuit/cube.js";
import {
  BRIDGE_MODES,
  type Fault,
  faultText,
  isNetlistEdit,
  type RandomFault,
  type RewireFault,
} from "../circuit/fault.js";
import { faninsOf, fanoutCone, findNet, isMacro, isTie, type Netlist } from "../circuit/netlist.js";
import { branchOf } from "../circuit/sites.js";
import { stepTable } from "../circuit/state-table.js";
import { stuckFaults } from "../circuit/stuck-faults.js";
import { InputError } from "../support/errors.js";
import { memoized } from "../support/memo.js";
import type { Random } from "../support/random.js";
import { plural } from "../support/words.js";

// The order of the draws below is part of the promise that a seed gives the same faults in every release.

/** By default a random upset or glitch strikes in one of the first cycles, so that a short simulation sees it. */
export const UPSET_CYCLES = 16;
const DRAWS_FOR_EACH_FAULT = 2000;

export interface Drawing {
  readonly random: Random;
  /** How many macros the faults are spread over. */
  readonly macros?: number;
  /** When an upset or a glitch may strike. */
  readonly cycles?: readonly number[];
}

const allStuckFaults = memoized((netlist: Netlist) => stuckFaults(netlist, { collapsed: false }));
const macrosWithPins = memoized((netlist: Netlist) =>
  [...netlist.names.keys()].filter((net) => isMacro(netlist, net) && faninsOf(netlist, net).length > 0),
);

/** What two faults of one multiple fault must not share, or the second would undo or hide the first. */
function siteKey(fault: Fault): string {
  if (fault.kind === "stuck" || fault.kind === "rewire")
    return JSON.stringify([fault.net, fault.sink, fault.pin, "output" in fault]);
  if (fault.kind === "bridge") return JSON.stringify([fault.net, fault.other].sort());
  return fault.kind === "transition" ? JSON.stringify([fault.state, fault.input]) : faultText(fault);
}

/** `macros` different macros that can hold a fault of each of `kinds` between them. */
function chooseMacros(netlist: Netlist, kinds: readonly RandomFault["of"][], macros: number, random: Random): number[] {
  const room = (net: number): number => {
    const pins = faninsOf(netlist, net).length;
    return kinds.every((kind) => kind === "flip") ? 2 ** pins : pins + (kinds.includes("rewire") ? 0 : 1);
  };
  const each = Math.ceil(kinds.length / macros);
  const pool = macrosWithPins(netlist).filter((net) => room(net) >= each);
  if (pool.length < macros) {
    throw new InputError(
      `${netlist.name} has ${plural(pool.length, "macro")} with room for ${plural(each, "fault")}, and this needs ${macros}`,
      { subject: "macros" },
    );
  }
  return Array.from({ length: macros }, () => pool.splice(random.below(pool.length), 1)[0]);
}

/** Any net outside the macro's fan-out cone, as that is after the rewires drawn so far; never one that it already has. */
function drawRewire(
  netlist: Netlist,
  macro: number,
  earlier: readonly Fault[],
  random: Random,
): RewireFault | undefined {
  const rewires = earlier.filter((fault) => fault.kind === "rewire");
  const now = rewires.length === 0 ? netlist : editNetlist(netlist, rewires);
  const sink = findNet(now, netlist.names[macro]) as number;
  const [cone, pins] = [fanoutCone(now, sink), faninsOf(now, sink)];
  const branch = branchOf(netlist, macro, netlist.faninStart[macro] + random.below(pins.length));
  const sources = [...now.names.keys()].filter((net) => !cone[net] && !isTie(now, net) && !pins.includes(net));
  return sources.length === 0 ? undefined : { kind: "rewire", ...branch, to: now.names[random.pick(sources)] };
}

/** A short of `net` to any net with which it closes no loop, as the netlist is after the faults drawn so far. */
function drawBridge(netlist: Netlist, net: number, earlier: readonly Fault[], random: Random): Fault | undefined {
  const other = random.below(netlist.names.length);
  const mode = random.pick(BRIDGE_MODES);
  if (other === net || isTie(netlist, net) || isTie(netlist, other)) return undefined;
  const bridge = bridgeOf(netlist, net, mode, other);
  return closesLoop(netlist, [...earlier, bridge]) ? undefined : bridge;
}

function closesLoop(netlist: Netlist, faults: readonly Fault[]): boolean {
  try {
    editNetlist(netlist, faults.filter(isNetlistEdit));
    return false;
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

function drawTransition({ table, name }: Circuit, random: Random): Fault | undefined {
  if (!table)
    throw new InputError(`random transition needs a state table, and ${name} is a netlist`, { subject: "transition" });
  const [from, input] = [random.below(table.states.length), random.bits(table.inputs.length)];
  const { to, output } = stepTable(table, from, input);
  const entry = { kind: "transition", state: table.states[from], input } as const;
  // Every wrong next state and every wrong output bit is as likely as any other.
  const change = random.below(table.states.length + output.length);
  if (change < table.states.length) return change === to ? undefined : { ...entry, to: table.states[change] };
  const bit = change - table.states.length;
  return output[bit] === "-" ? undefined : { ...entry, gives: withBit(output, bit, output[bit] === "0" ? "1" : "0") };
}

function drawOne(
  circuit: Circuit,
  kind: RandomFault["of"],
  within: number | undefined,
  earlier: readonly Fault[],
  { random, cycles }: Drawing,
): Fault | undefined {
  const { netlist, flipflops, name } = circuit;
  const cycle = (): number => (cycles ? random.pick(cycles) : 1 + random.below(UPSET_CYCLES));
  if (kind === "transition") return drawTransition(circuit, random);
  if (kind === "upset") {
    if (flipflops.length === 0) throw new InputError(`${name} has no flip-flops to upset`, { subject: "upset" });
    return { kind, flipflop: random.pick(flipflops), cycle: cycle() };
  }
  if (kind === "bridge") return drawBridge(netlist, within ?? random.below(netlist.names.length), earlier, random);
  if (kind === "stuck" && within === undefined)
    return netlist.names.length === 0 ? undefined : random.pick(allStuckFaults(netlist));
  if (macrosWithPins(netlist).length === 0)
    throw new InputError(`${name} has no macro for a random ${kind}`, { subject: kind });
  const macro = within ?? random.pick(macrosWithPins(netlist));
  const width = faninsOf(netlist, macro).length;
  if (kind === "glitch") return { kind, net: netlist.names[macro], cycle: cycle() };
  if (kind === "flip") return { kind, macro: netlist.names[macro], row: random.bits(width) };
  if (kind === "rewire") return drawRewire(netlist, macro, earlier, random);
  const [pin, value] = [random.below(width + 1), random.below(2) as 0 | 1];
  return {
    kind,
    ...(pin === width ? { net: netlist.names[macro] } : branchOf(netlist, macro, netlist.faninStart[macro] + pin)),
    value,
  };
}

/** One fault of each of `kinds`, all at different sites and apart from `given`. */
export function drawFaults(
  circuit: Circuit,
  kinds: readonly RandomFault["of"][],
  given: readonly Fault[],
  drawing: Drawing,
): Fault[] {
  const { macros, random } = drawing;
  if (macros !== undefined && kinds.some((kind) => kind === "upset" || kind === "transition")) {
    throw new InputError("macros applies to random flip, rewire and stuck", { subject: "macros" });
  }
  const pool =
    macros === undefined ? undefined : chooseMacros(circuit.netlist, kinds, Math.min(macros, kinds.length), random);
  const faults = [...given];
  const taken = new Set(given.map(siteKey));
  kinds.forEach((kind, i) => {
    for (let draws = 0; draws < DRAWS_FOR_EACH_FAULT; draws++) {
      const fault = drawOne(circuit, kind, pool?.[i % pool.length], faults, drawing);
      if (!fault || taken.has(siteKey(fault))) continue;
      if (
        fault.kind === "rewire" &&
        faults.some(({ kind }) => kind === "bridge") &&
        closesLoop(circuit.netlist, [...faults, fault])
      )
        continue;
      taken.add(siteKey(fault));
      faults.push(fault);
      return;
    }
    throw new InputError(
      `${circuit.name} has no room for ${i === 0 ? "a" : "another"} random ${kind}${i === 0 ? "" : ` after ${plural(i, "fault")}`}`,
      { subject: "count" },
    );
  });
  return faults.slice(given.length);
}
