import { type Circuit, startState } from "../../circuit/circuit.js";
import type { FaultEntry } from "../../circuit/fault-models.js";
import type { Fault, StuckFault } from "../../circuit/fault.js";
import { compileFaults, type FaultProgram, stemLine, stuckLine } from "../../simulate/faults/fault-program.js";
import { instrument } from "../../simulate/instrument/instrument.js";
import type { Steps } from "../../support/steps.js";
import { type Experiment, isTernary, singleOf } from "../experiment.js";

/** Faults as sites of one program. */
export interface Batch extends FaultProgram {
  readonly start: string;
  /** By site: the places of the faults that it stands for. */
  readonly members: readonly (readonly number[])[];
  /** The places of those that reach no output. */
  readonly idle: readonly number[];
}

function batchOf({ ranks, ...program }: ReturnType<typeof compileFaults>, places: number[], start: string): Batch {
  const [members, idle] = [Array.from(program.sites, (): number[] => []), [] as number[]];
  ranks.forEach((rank, i) => (members[rank] ?? idle).push(places[i]));
  return { ...program, start, members, idle };
}

/** Visits the stuck-at faults among `places` as one batch, and the others in as many as their switches need. */
export function* forEachBatch(
  experiment: Experiment,
  faults: readonly FaultEntry[],
  places: readonly number[],
  visit: (batch: Batch) => Steps<void> | void,
): Steps<void> {
  const { circuit, start } = experiment;
  const isStuck = (place: number): boolean => singleOf(faults[place])?.kind === "stuck";
  const [stuck, rest] = [places.filter(isStuck), places.filter((place) => !isStuck(place))];
  const others = rest.map((place) => faults[place]);
  const ternary = isTernary(experiment, others);
  if (stuck.length > 0) {
    const lines = Int32Array.from(stuck, (place) => stuckLine(circuit.netlist, singleOf(faults[place]) as StuckFault));
    yield;
    yield* visit(batchOf(compileFaults(circuit, lines, ternary), stuck, startState(circuit, start))) ?? [];
  }
  for (let done = 0; done < others.length;) {
    const { netlist, switches } = yield* instrument(circuit, others, done, { start, ternary, tied: true });
    const lines = switches.map((net) => stemLine(net, 1));
    const compiled = compileFaults({ netlist, faults: [] }, lines, ternary);
    yield* visit(batchOf(compiled, rest.slice(done, (done += switches.length)), netlist.powerup)) ?? [];
  }
}

/** Whether all are stuck-at faults that collapse into one, so that no sequence tells them apart at the outputs. */
export function collapseIntoOne(circuit: Circuit, faults: readonly Fault[]): boolean {
  if (!faults.every((fault) => fault.kind === "stuck")) return false;
  const lines = Int32Array.from(faults, (fault) => stuckLine(circuit.netlist, fault));
  return new Set(compileFaults(circuit, lines, false).ranks).size === 1;
}
