// Faults of any kind on the stuck-at kernels: a batch of them is built into one netlist, where each has a switch.
import { type Circuit, startState } from "../../circuit/circuit.js";
import { type FaultEntry, partsOf } from "../../circuit/fault-models.js";
import type { Vectors } from "../../circuit/vectors.js";
import type { Progress } from "../../support/budget.js";
import { reporting, type Steps } from "../../support/steps.js";
import { instrument } from "../instrument/instrument.js";
import { mayBeUnknown } from "../program.js";
import type { Job } from "../threads/job.js";
import { compileFaults, stemLine } from "./fault-program.js";
import { doRounds } from "./job.js";
import { FaultMachine } from "./machine.js";
import { Rounds } from "./rounds.js";
import { ShareRunner } from "./share.js";
import { survey } from "./survey.js";

export interface Workload {
  readonly circuit: Circuit;
  readonly patterns: Vectors;
  readonly start?: string;
}

const powersUpUnknown = (entry: FaultEntry): boolean =>
  partsOf(entry).some((fault) => fault.kind === "powerup" && fault.value === "x");

/** Writes the first pattern that shows each fault into `first`, as it is found. */
export function* detectInBatches(
  { circuit, patterns, start }: Workload,
  faults: readonly FaultEntry[],
  first: Int32Array,
): Steps<Int32Array> {
  const ternary =
    mayBeUnknown(patterns, startState(circuit, start)) || circuit.open !== undefined || faults.some(powersUpUnknown);
  for (let done = 0; done < faults.length;) {
    const { netlist, switches } = yield* instrument(circuit, faults, done, { start, ternary, tied: true });
    yield;
    const lines = switches.map((net) => stemLine(net, 1));
    const { ranks, ...program } = compileFaults({ netlist, faults: [] }, lines, ternary);
    yield;
    const machine = new FaultMachine(program);
    const surveyed = yield* survey(machine, Int32Array.from(program.sites.keys()), patterns, netlist.powerup);
    const rounds = new Rounds(program, surveyed, patterns, netlist.powerup, 1);
    yield* doRounds(new ShareRunner(machine), rounds, () =>
      ranks.forEach((rank, i) => rank >= 0 && (first[done + i] = rounds.first[rank])),
    );
    machine.good.arena.release();
    done += switches.length;
  }
  return first;
}

export interface Part {
  readonly faults: readonly FaultEntry[];
  readonly progress: Progress;
}

/** What the budget cuts off keeps the detections that it had. */
export const batchedFaultsJob: Job<Workload, Part, { first: Int32Array; complete: boolean }> = {
  name: "batched faults",
  prepare:
    (workload) =>
    async ({ faults, progress }, budget) => {
      const first = new Int32Array(faults.length).fill(-1);
      const ended = await budget.run(reporting(detectInBatches(workload, faults, first), progress));
      return { first, complete: ended !== undefined };
    },
};
