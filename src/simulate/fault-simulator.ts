import { type Circuit, startState } from "../circuit/circuit.js";
import type { Fault } from "../circuit/fault.js";
import type { Vectors } from "../circuit/vectors.js";
import type { Budget } from "../support/budget.js";
import { lazy } from "../support/memo.js";
import { Campaign } from "./faults/campaign.js";
import { editedFaultsJob, firstDetection } from "./faults/edited.js";
import { compileFaults, type FaultProgram, stuckLine } from "./faults/fault-program.js";
import { doTask, stuckFaultsJob, tasksOn } from "./faults/job.js";
import { FaultMachine } from "./faults/machine.js";
import { ShareRunner } from "./faults/share.js";
import { netlistTrace } from "./packed.js";
import { mayBeUnknown } from "./program.js";
import { finish, paced } from "./steps.js";
import { Crew, mapOnThreads } from "./threads/crew.js";
import { threadCount } from "./threads/helper.js";

export const UNDETECTED = -1;

export interface DetectionOptions {
  /** As for `simulate`. */
  readonly start?: string;
  /** Places in the list of faults: only these are simulated. Default: all. */
  readonly only?: ArrayLike<number>;
}

export interface Detections {
  /** By place in the whole list of faults: the first pattern (from 0) that shows it, or `UNDETECTED`. */
  readonly first: Int32Array;
  /** How many flip-flops of the good circuit were unknown in every cycle. */
  readonly neverKnown: number;
  /** False if the budget ran out, so that an undetected fault may not have met every pattern. */
  readonly complete: boolean;
}

interface Prepared {
  readonly faults: FaultProgram;
  /** By place. */
  readonly ranks: Int32Array;
  readonly runner: ShareRunner;
}

/** From this many faults times cycles on, a sequential circuit surely takes long enough for threads to pay. */
const LONG_CAMPAIGN = 2e7;

/**
 * Three-valued fault simulation: a fault is detected when an output is known in both circuits and differs.
 * Make one for a list of faults, and use it for any number of pattern sets.
 */
export class FaultSimulator {
  /** By place: the line of a single stuck-at fault, and -1 for any other fault. */
  private readonly lines: Int32Array;
  /** In two values, and in three. */
  private readonly prepared: readonly (() => Prepared)[];

  constructor(
    private readonly circuit: Circuit,
    private readonly faults: readonly (Fault | readonly Fault[])[],
  ) {
    this.lines = new Int32Array(faults.length);
    faults.forEach((entry, place) => {
      const fault = "kind" in entry ? entry : entry.length === 1 ? entry[0] : undefined;
      this.lines[place] = fault?.kind === "stuck" ? stuckLine(circuit.netlist, fault) : -1;
    });
    this.prepared = [false, true].map((ternary) =>
      lazy(() => {
        const { ranks, ...program } = compileFaults(circuit, this.lines, ternary);
        return { faults: program, ranks, runner: new ShareRunner(new FaultMachine(program)) };
      }),
    );
  }

  /** For short jobs: stays on this thread and does not pause. */
  detect(patterns: Vectors, options: DetectionOptions = {}): Detections {
    const { runner, campaign, edited, bits, results } = this.plan(patterns, options, 1);
    for (let tasks = campaign.tasks(); tasks.length > 0; tasks = campaign.tasks())
      campaign.accept(tasks.map((task) => finish(doTask(runner, task))));
    const baseline = lazy(() => {
      const { outputs } = finish(netlistTrace(this.circuit, patterns, bits));
      return { circuit: this.circuit, patterns, start: options.start, outputs };
    });
    return results(
      edited.map((faults) => finish(firstDetection(baseline(), faults))),
      true,
    );
  }

  /** For long jobs: reports progress, can be interrupted, and may use threads. One at a time. */
  async run(patterns: Vectors, budget: Budget, options: DetectionOptions = {}): Promise<Detections> {
    const { circuit } = this;
    const { runner, campaign, edited, bits, results } = this.plan(
      patterns,
      options,
      threadCount(budget.options.threads),
    );
    const crew = new Crew(stuckFaultsJob, runner.machine.faults, budget, tasksOn(runner));
    try {
      if (bits.length > 0 && campaign.openCount * patterns.count >= LONG_CAMPAIGN) crew.hire();
      for (let tasks = campaign.tasks(); tasks.length > 0; tasks = campaign.tasks()) {
        const outcomes = await crew.map(tasks, () => campaign.progress);
        campaign.accept(outcomes.filter((outcome) => outcome !== undefined));
        if (outcomes.includes(undefined)) return results([], false);
      }
    } finally {
      crew.close();
    }
    if (edited.length === 0) return results([], true);
    const { outputs } = await paced(netlistTrace(circuit, patterns, bits), budget);
    const task = "simulating faults";
    const items = edited.map((faults, done) => ({ faults, progress: { task, done, total: edited.length } }));
    const found = await mapOnThreads(
      editedFaultsJob,
      { circuit, patterns, start: options.start, outputs },
      items,
      budget,
      task,
    );
    return results(found, !found.includes(undefined));
  }

  /** Sorts the faults into a campaign for the stuck-at kernels, and the rest, which are `edited` into copies of the circuit. */
  private plan(
    patterns: Vectors,
    { start, only }: DetectionOptions,
    threads: number,
  ): {
    runner: ShareRunner;
    campaign: Campaign;
    edited: Fault[][];
    bits: string;
    results: (ofEdited: readonly (number | undefined)[], complete: boolean) => Detections;
  } {
    const bits = startState(this.circuit, start);
    const { faults, ranks, runner } = this.prepared[Number(mayBeUnknown(patterns, bits))]();
    const places = only ? Int32Array.from(only) : this.lines.map((_, place) => place);
    const wanted = new Uint8Array(faults.sites.length);
    const others: number[] = [];
    for (let i = 0; i < places.length; i++) {
      if (this.lines[places[i]] < 0) others.push(places[i]);
      else if (ranks[places[i]] >= 0) wanted[ranks[places[i]]] = 1;
    }
    const open = new Int32Array(wanted.length);
    let count = 0;
    for (let rank = 0; rank < wanted.length; rank++) if (wanted[rank]) open[count++] = rank;
    const campaign = new Campaign(faults, open.slice(0, count), patterns, bits, threads);
    const results = (ofEdited: readonly (number | undefined)[], complete: boolean): Detections => {
      const first = new Int32Array(ranks.length).fill(UNDETECTED);
      for (let i = 0; i < places.length; i++)
        if (ranks[places[i]] >= 0) first[places[i]] = campaign.first[ranks[places[i]]];
      ofEdited.forEach((pattern, i) => (first[others[i]] = pattern ?? UNDETECTED));
      return { first, neverKnown: campaign.neverKnown, complete };
    };
    return { runner, campaign, edited: others.map((place) => [this.faults[place]].flat()), bits, results };
  }
}
