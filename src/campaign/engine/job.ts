import { struckNet } from "../../circuit/apply.js";
import type { Circuit } from "../../circuit/circuit.js";
import { type FaultEntry, partsOf } from "../../circuit/fault-models.js";
import { isTransient } from "../../circuit/fault.js";
import { instrument } from "../../simulate/instrument/instrument.js";
import type { ItemHandler, Job } from "../../simulate/threads/job.js";
import { lazy } from "../../support/memo.js";
import type { Steps } from "../../support/steps.js";
import { type Runs, RunsBuilder, UNKNOWN } from "../outcome.js";
import { compile, type Observed } from "./compile.js";
import { Follower, type GoodRun, type Strikes } from "./follow.js";
import { Machine } from "./machine.js";

/** What all tasks of a campaign share. */
export interface Experiment extends Pick<Observed, "outputs" | "alarms"> {
  readonly circuit: Circuit;
  readonly good: GoodRun;
  /** As the user gave it, since power-up faults act on some starts only. */
  readonly start?: string;
  readonly grace: number;
}

/** One flip-flop or net, and the cycles (from 0, ascending) in each of which it is struck. */
export interface NetStrikes {
  readonly net: number;
  readonly cycles: Int32Array;
}

export type Task =
  | { readonly kind: "upset" | "glitch"; readonly sites: readonly NetStrikes[] }
  | { readonly kind: "list"; readonly faults: readonly FaultEntry[] };

const AT_POWER_UP = Int32Array.of(0);

export function strikeCount(task: Task): number {
  return task.kind === "list" ? task.faults.length : task.sites.reduce((sum, { cycles }) => sum + cycles.length, 0);
}

/** Does tasks on one thread. */
export class TaskRunner {
  /** Of the circuit as it is, which serves all upsets. */
  readonly machine: () => Machine = lazy(() => new Machine(compile(this.observed)));
  private readonly observed: Observed;

  constructor(private readonly experiment: Experiment) {
    const { circuit, outputs, alarms } = experiment;
    this.observed = { netlist: circuit.netlist, open: circuit.open, outputs, alarms };
  }

  /** What the budget cuts off is unknown, and what was finished by then is kept. */
  readonly handle: ItemHandler<Task, Runs> = async (task, budget) => {
    const followers: Follower[] = [];
    await budget.run(this.follow(task, followers), { task: "following strikes", done: 0 });
    const runs = new RunsBuilder();
    for (const follower of followers) follower.report(runs);
    runs.add(strikeCount(task) - runs.count, UNKNOWN);
    return runs.build();
  };

  private *follow(task: Task, followers: Follower[]): Steps<void> {
    const { circuit, good, grace } = this.experiment;
    const follow = (machine: Machine, strikes: readonly Strikes[], run: GoodRun): Steps<void> => {
      const follower = new Follower(machine, strikes, grace);
      followers.push(follower);
      return follower.run(run);
    };
    if (task.kind === "list" && !task.faults.every((entry) => partsOf(entry).every(isTransient))) {
      for (let first = 0; first < task.faults.length;) {
        const { netlist, switches } = yield* instrument(circuit, task.faults, first, { start: this.experiment.start });
        const machine = new Machine(compile({ ...this.observed, netlist }, switches.length));
        const strikes = Array.from(switches, (_, i) => ({ bit: netlist.flipflopCount + i, cycles: AT_POWER_UP }));
        const hasCycleCounter = netlist.flipflopCount > circuit.netlist.flipflopCount;
        yield* follow(
          machine,
          strikes,
          hasCycleCounter ? { ...good, start: netlist.powerup.replaceAll("x", "0"), states: undefined } : good,
        );
        machine.arena.release();
        first += switches.length;
      }
      return;
    }
    const { strikes, glitchNets } = this.transients(task);
    const machine = glitchNets.length === 0 ? this.machine() : new Machine(compile(this.observed, 0, glitchNets));
    yield* follow(machine, strikes, good);
    if (glitchNets.length > 0) machine.arena.release();
  }

  /** Upsets and glitches as upsets of bits, with the nets that need a pulse for that. */
  private transients(task: Task): { strikes: Strikes[]; glitchNets: number[] } {
    const { netlist } = this.observed;
    const pulses = new Map<number, number>();
    const bitOf = (kind: "upset" | "glitch", net: number): number => {
      if (kind === "upset") return net - netlist.inputCount;
      if (!pulses.has(net)) pulses.set(net, netlist.flipflopCount + pulses.size);
      return pulses.get(net) as number;
    };
    const listed = (entry: FaultEntry): Strikes => {
      const together = partsOf(entry)
        .filter(isTransient)
        .map((fault) => [fault.cycle - 1, bitOf(fault.kind, struckNet(netlist, fault))] as const);
      return together.length === 1 ? { bit: together[0][1], cycles: Int32Array.of(together[0][0]) } : { together };
    };
    const strikes =
      task.kind === "list"
        ? task.faults.map(listed)
        : task.sites.map(({ net, cycles }) => ({ bit: bitOf(task.kind, net), cycles }));
    return { strikes, glitchNets: [...pulses.keys()] };
  }
}

export const campaignJob: Job<Experiment, Task, Runs> = {
  name: "campaign",
  prepare: (experiment) => new TaskRunner(experiment).handle,
};
