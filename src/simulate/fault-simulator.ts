import { type Circuit, startState } from "../circuit/circuit.js";
import type { Fault } from "../circuit/fault.js";
import type { Vectors } from "../circuit/vectors.js";
import type { Budget } from "../support/budget.js";
import { lazy } from "../support/memo.js";
import { finish, type Steps } from "../support/steps.js";
import { compileFaults, stuckLines } from "./faults/fault-program.js";
import { doRounds, stuckFaultsJob, tasksOn } from "./faults/job.js";
import { FaultMachine } from "./faults/machine.js";
import { detectOthers, runOthers } from "./faults/other-faults.js";
import { LONG_FAULT_CYCLES, Rounds } from "./faults/rounds.js";
import { kept, ShareRunner } from "./faults/share.js";
import { survey } from "./faults/survey.js";
import { mayBeUnknown } from "./program.js";
import { WorkerPool } from "./threads/worker-pool.js";
import { threadCount, WorkerThread } from "./threads/worker-thread.js";

export const UNDETECTED = -1;
/** Of a budget. A survey detects nothing, so it must leave time for the faults. */
const SURVEY_SHARE = 0.25;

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

/** One call, set up. */
interface Setup {
  readonly runner: ShareRunner;
  /** For the single stuck-at faults. */
  readonly rounds: Rounds;
  /** The places of all other faults. */
  readonly others: Int32Array;
  readonly neverKnown: number;
  /** By place, what the rounds have found. */
  found(): Int32Array;
}

interface Prepared {
  /** By place. */
  readonly ranks: Int32Array;
  readonly runner: ShareRunner;
}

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
    this.lines = stuckLines(circuit.netlist, faults);
    this.prepared = [false, true].map((ternary) =>
      lazy(() => {
        const { ranks, ...program } = compileFaults(circuit, this.lines, ternary);
        return { ranks, runner: new ShareRunner(new FaultMachine(program)) };
      }),
    );
  }

  /** For short jobs: stays on this thread and does not pause. */
  detect(patterns: Vectors, options: DetectionOptions = {}): Detections {
    const { runner, rounds, others, neverKnown, found } = finish(this.setUp(patterns, options, 1));
    finish(doRounds(runner, rounds));
    const first = found();
    detectOthers({ circuit: this.circuit, patterns, start: options.start }, this.faults, others, first);
    return { first, neverKnown, complete: true };
  }

  /** For long jobs: reports progress, can be interrupted, and may use threads. One at a time. */
  async run(patterns: Vectors, budget: Budget, options: DetectionOptions = {}): Promise<Detections> {
    const threads = threadCount(budget.options.threads);
    // It starts while the circuit is compiled.
    if (
      threads > 1 &&
      (options.only ?? this.faults).length * patterns.count >= LONG_FAULT_CYCLES &&
      this.circuit.flipflops.length > 0
    )
      WorkerThread.keepReady();
    const forSurvey = budget.within(SURVEY_SHARE * budget.secondsLeft);
    const setup = await budget.run(this.setUp(patterns, options, threads, () => !forSurvey.spent));
    if (!setup) return { first: this.lines.map(() => UNDETECTED), neverKnown: 0, complete: false };
    const { runner, rounds, others, neverKnown, found } = setup;
    const pool = new WorkerPool(stuckFaultsJob, runner.machine.faults, budget, tasksOn(runner));
    try {
      if (rounds.isLong) pool.grow();
      for (let tasks = rounds.tasks(); tasks.length > 0; tasks = rounds.tasks()) {
        const outcomes = await pool.map(tasks, () => rounds.progress);
        rounds.accept(outcomes.filter((outcome) => outcome !== undefined));
        if (outcomes.includes(undefined)) return { first: found(), neverKnown, complete: false };
      }
    } finally {
      pool.close();
    }
    const [first, workload] = [found(), { circuit: this.circuit, patterns, start: options.start }];
    return { first, neverKnown, complete: await runOthers(workload, this.faults, others, first, budget) };
  }

  private *setUp(
    patterns: Vectors,
    { start, only }: DetectionOptions,
    threads: number,
    hasTime?: () => boolean,
  ): Steps<Setup> {
    const bits = startState(this.circuit, start);
    const { ranks, runner } = this.prepared[Number(mayBeUnknown(patterns, bits))]();
    const { faults } = runner.machine;
    const places = only ? Int32Array.from(only) : this.lines.map((_, place) => place);
    const others = kept(places, (place) => this.lines[place] < 0);
    const wanted = new Int32Array(faults.sites.length).fill(-1);
    for (let i = 0; i < places.length; i++) if (ranks[places[i]] >= 0) wanted[ranks[places[i]]] = ranks[places[i]];
    const asked = kept(wanted, (rank) => rank >= 0);
    const { neverKnown, ...surveyed } = yield* survey(runner.machine, asked, patterns, bits, hasTime);
    const rounds = new Rounds(faults, surveyed, patterns, bits, threads);
    return {
      runner,
      rounds,
      others,
      neverKnown,
      found() {
        const first = new Int32Array(ranks.length).fill(UNDETECTED);
        for (let i = 0; i < places.length; i++)
          if (ranks[places[i]] >= 0) first[places[i]] = rounds.first[ranks[places[i]]];
        return first;
      },
    };
  }
}
