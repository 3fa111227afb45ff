// The single faults that explain an observation.
import { bridgeOf } from "../circuit/bridge.js";
import { NARROW_COVER } from "../circuit/cover.js";
import type { BridgeFault, Fault, FlipFault, StuckFault } from "../circuit/fault.js";
import { faninsOf, isMacro, isTie, netNamed } from "../circuit/netlist.js";
import { stuckFaults } from "../circuit/stuck-faults.js";
import { joinSignals, sliceVectors } from "../circuit/vector-lists.js";
import { bitsAt } from "../circuit/vectors.js";
import { simulateNets } from "../simulate/packed.js";
import { toBits } from "../support/bits.js";
import type { Steps } from "../support/steps.js";
import { bridgesOnto, likelyBridges } from "./combinational/bridges.js";
import { consistentEdits } from "./combinational/consistent.js";
import type { Observation } from "./observation.js";
import { consistentFaults } from "./sequential/consistent.js";
import { bridgeFilter } from "./sequential/path-tracing.js";
import { consistentTransitions, exercisedTransitions, followsTable } from "./sequential/transitions.js";
import { consistentUpsets } from "./sequential/upsets.js";

export type FaultKind = "transition" | "stuck" | "flip" | "bridge" | "upset";

const CYCLES_IN_A_STEP = 512;
const BRIDGES_AT_ONCE = 4096;

/** Whether a stuck-at fault is one of the model, and not of a probe. */
export function isOnModel({ circuit: { netlist }, model }: Observation, { net, sink }: StuckFault): boolean {
  return netlist === model.netlist || netNamed(netlist, sink ?? net) < model.netlist.names.length;
}

/** The rows that the good circuit may apply up to the first failure. Of a wide macro, those that it surely does. */
function* appliedRows({ model: { netlist }, inputs, good, firstFailing }: Observation): Steps<FlipFault[]> {
  const macros = [...netlist.names.keys()].filter((net) => isMacro(netlist, net));
  const cubes = macros.map(() => new Set<string>());
  for (let first = 0; first <= firstFailing; first += CYCLES_IN_A_STEP) {
    const end = Math.min(first + CYCLES_IN_A_STEP, firstFailing + 1);
    const values = simulateNets(
      netlist,
      joinSignals(sliceVectors(inputs, first, end), sliceVectors(good.states, first, end)),
    );
    for (const [i, net] of macros.entries()) {
      const pins = Array.from(faninsOf(netlist, net));
      for (let cycle = 0; cycle < values.count && cubes[i].size < 3 ** pins.length; cycle++)
        cubes[i].add(bitsAt(values, pins, cycle));
      if (i % 64 === 0) yield { task: "listing rows", done: first, total: firstFailing };
    }
  }
  return macros.flatMap((net, i) => {
    const [width, applied] = [faninsOf(netlist, net).length, [...cubes[i]]];
    const rows =
      width > NARROW_COVER
        ? applied.filter((cube) => !cube.includes("x")).sort()
        : Array.from({ length: 2 ** width }, (_, row) => toBits(row, width)).filter(
            (row) =>
              cubes[i].has(row) ||
              applied.some((cube) => [...cube].every((bit, pin) => bit === "x" || bit === row[pin])),
          );
    return rows.map((row): FlipFault => ({ kind: "flip", macro: netlist.names[net], row }));
  });
}

/** Those of `faults` with which the model contradicts nothing that was observed. Some output must fail. */
export function* consistentAmong(observation: Observation, faults: readonly Fault[]): Steps<readonly Fault[]> {
  if (observation.circuit.flipflops.length === 0 && faults.every((fault) => fault.kind === "bridge"))
    return yield* consistentEdits(observation, faults);
  const transitions = faults.filter((fault) => fault.kind === "transition");
  const others = faults.filter(({ kind }) => kind !== "transition");
  return [
    ...(yield* consistentTransitions(observation, transitions)),
    ...(yield* consistentFaults(observation, others)),
  ];
}

/** Without scan every bridge that path tracing leaves is simulated, a few thousand at a time. */
function* tracedBridges(observation: Observation, visit: (bridges: BridgeFault[]) => Steps<boolean>): Steps<void> {
  const { netlist } = observation.model;
  const nets = netlist.names.length;
  const mayFit = yield* bridgeFilter(observation, nets);
  let bridges: BridgeFault[] = [];
  for (let victim = 0; victim < nets; victim++) {
    for (const [other, mode] of isTie(netlist, victim) ? [] : bridgesOnto(netlist, victim, nets))
      if ((mode === "over" || other < victim) && mayFit(victim, other, mode))
        bridges.push(bridgeOf(netlist, other, mode, victim));
    yield { task: "trying bridges", done: victim, total: nets };
    if (bridges.length < BRIDGES_AT_ONCE && victim + 1 < nets) continue;
    if (yield* visit(bridges)) return;
    bridges = [];
  }
}

/** Adds the candidates of one kind to `found` as they are confirmed. It may stop once there are more than `most`. */
export function* findCandidates(observation: Observation, kind: FaultKind, found: Fault[], most: number): Steps<void> {
  const { circuit, model, inputs } = observation;
  function* test(faults: readonly Fault[]): Steps<boolean> {
    for (const fault of yield* consistentAmong(observation, faults)) found.push(fault);
    return found.length > most;
  }
  switch (kind) {
    case "stuck":
      yield* test(stuckFaults(circuit.netlist, { collapsed: false }).filter((fault) => isOnModel(observation, fault)));
      return;
    case "flip":
      yield* test(yield* appliedRows(observation));
      return;
    case "transition":
      if (followsTable(observation)) yield* test(exercisedTransitions(observation));
      return;
    case "upset":
      for (const upset of yield* consistentUpsets(observation, inputs.count)) found.push(upset);
      return;
    case "bridge":
      yield* model.flipflops.length > 0
        ? tracedBridges(observation, test)
        : likelyBridges(observation, model.netlist.names.length, test);
  }
}
