import { applyFaults } from "../../circuit/apply.js";
import { type Circuit, startState } from "../../circuit/circuit.js";
import { type FaultEntry, partsOf } from "../../circuit/fault-models.js";
import { type Fault, isTransient } from "../../circuit/fault.js";
import { type Netlist, Op } from "../../circuit/netlist.js";
import { lazy } from "../../support/memo.js";
import type { Steps } from "../../support/steps.js";
import { type Changes, changesOf } from "./changes.js";
import { cycleCounter } from "./cycle-counter.js";
import { type Copy, FaultyGates, type Surroundings, type Switched } from "./faulty-gates.js";
import { GateList, ONE } from "./gate-list.js";
import { readAhead } from "./read-ahead.js";

/** The faults of a batch add about as many pins as the circuit has, and to a small circuit this many. */
const LEAST_ROOM = 8192;
const PINS_OF_A_SWITCH = 6;

export interface InstrumentOptions {
  /** As for `simulate`. */
  readonly start?: string;
  /** Exact in three values, with open outputs unknown. Else only in two, where a power-up fault to `x` gives 0. */
  readonly ternary?: boolean;
  /** Makes each switch a constant 0, for a stuck-at fault to turn on, and not an input. */
  readonly tied?: boolean;
}

/** One netlist for a batch of faults. It is the good circuit while every switch is 0, and a faulty one while one is 1. */
export interface Instrumented {
  /**
   * Its inputs are the circuit's and then the switches. Its flip-flops are the circuit's, and then some that no fault
   * changes; `powerup` is the state to start from. Upsets and glitches are built in, the circuit's own too.
   */
  readonly netlist: Netlist;
  /** The net of each fault's switch. */
  readonly switches: Int32Array;
}

/** The pins that `FaultyGates` will add for a fault, roughly. */
function sizeOf({ nets, outputs, flips }: Changes, ternary: boolean): number {
  let size = PINS_OF_A_SWITCH * (nets.size + outputs.size);
  for (const { cover, rows } of flips.values()) size += cover.width * (ternary ? cover.cubes.length : 3 * rows.length);
  return size;
}

/** Whether a power-up fault changes this start. It is asked of `startState`, which has the rule. */
function takesPowerupFaults(circuit: Circuit, start?: string): boolean {
  const [flipflop] = circuit.flipflops;
  if (flipflop === undefined) return false;
  const [low, high] = (["0", "1"] as const).map((value) =>
    startState(circuit, start, [{ kind: "powerup", flipflop, value }]),
  );
  return low !== high;
}

function surroundingsOf(circuit: Circuit, faults: readonly Fault[], options: InstrumentOptions): Surroundings {
  const gates = new GateList();
  const inputs = circuit.inputs.map(() => gates.add(Op.Input));
  const flipflops = Array.from(startState(circuit, options.start), (bit) => gates.flipflop(bit));
  const last = faults.filter(isTransient).reduce((most, { cycle }) => (cycle - 1 > most ? cycle - 1 : most), 0);
  return {
    gates,
    sources: inputs.concat(flipflops),
    pulse: cycleCounter(gates, Math.min(last, Number.MAX_SAFE_INTEGER)),
    unknown: options.ternary ? lazy(() => gates.flipflop("x")) : undefined,
  };
}

/**
 * Builds faults into one netlist, from place `first` on, until it has grown by about the circuit's size. It takes at
 * least one; the next batch begins `switches.length` places on. A fault that `applyFaults` refuses is refused alike.
 */
export function* instrument(
  circuit: Circuit,
  faults: readonly FaultEntry[],
  first: number,
  options: InstrumentOptions = {},
): Steps<Instrumented> {
  const { netlist } = circuit;
  const { start, ternary = false, tied } = options;
  const powersUp = takesPowerupFaults(circuit, start);
  const room = Math.max(LEAST_ROOM, netlist.fanins.length);
  const batch = faults.slice(first, first + Math.ceil(room / PINS_OF_A_SWITCH)).map(partsOf);
  const around = surroundingsOf(circuit, circuit.faults.concat(batch.flat()), options);
  const { gates, sources } = around;
  const faulty = new FaultyGates(circuit, around);
  const switches: number[] = [];
  const switched: Switched[] = [];
  const rebuilt: { on: number; copy: Copy }[] = [];
  const hasWires = batch.some((parts) => parts.some(({ kind }) => kind === "bridge" || kind === "rewire"));
  const good = hasWires ? (yield* faulty.copy([])).nets : [];
  let mostSize = gates.size + room;
  for (const parts of batch) {
    if (gates.size >= mostSize) break;
    const on = gates.add(tied ? Op.Const0 : Op.Input);
    switches.push(on);
    if (parts.some(({ kind }) => kind === "transition")) {
      // The table is encoded anew, so no gate need be left as it was.
      const variant = applyFaults(circuit, parts);
      const powerups = parts.filter(({ kind }) => kind === "powerup");
      const changes = changesOf(variant.netlist, powerups, powersUp);
      rebuilt.push({ on, copy: yield* new FaultyGates(variant, around).copy([{ changes, on: ONE }]) });
    } else {
      const changes = changesOf(netlist, parts, powersUp);
      const ahead = readAhead(gates, faulty, good, changes);
      // It closes a loop, and building it in raises the error that names the nets.
      if (!ahead) applyFaults(circuit, parts);
      switched.push({ changes, on, ahead });
      mostSize -= sizeOf(changes, ternary);
    }
    yield;
  }
  const own = yield* faulty.copy(switched);
  const chosen = (port: "next" | "outputs"): number[] =>
    own[port].map((signal, i) => rebuilt.reduce((rest, { on, copy }) => gates.select(on, copy[port][i], rest), signal));
  chosen("next").forEach((next, bit) => gates.connect(sources[netlist.inputCount + bit], next));
  const built = gates.build(netlist, chosen("outputs"), switches);
  return { netlist: built.netlist, switches: Int32Array.from(switches, (on) => built.nets[on]) };
}
