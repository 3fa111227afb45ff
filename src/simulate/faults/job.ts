import { reporting, type Steps } from "../../support/steps.js";
import type { Job, ItemHandler } from "../threads/job.js";
import type { FaultProgram } from "./fault-program.js";
import { FaultMachine } from "./machine.js";
import type { Lookahead, Rounds, Task } from "./rounds.js";
import { type Outcome, ShareRunner } from "./share.js";

function* doTask(runner: ShareRunner, task: Task): Steps<Outcome | Lookahead> {
  if (!("state" in task)) return yield* runner.run(task);
  return { frames: task.frames, state: yield* runner.machine.good.advance(task.frames, task.state) };
}

/** All rounds on this thread. `afterRound` can read what they have found so far. */
export function* doRounds(runner: ShareRunner, rounds: Rounds, afterRound?: () => void): Steps<void> {
  for (let tasks = rounds.tasks(); tasks.length > 0; tasks = rounds.tasks()) {
    const results: (Outcome | Lookahead)[] = [];
    for (const task of tasks) results.push(yield* doTask(runner, task));
    rounds.accept(results);
    afterRound?.();
  }
}

export const tasksOn =
  (runner: ShareRunner): ItemHandler<Task, Outcome | Lookahead | undefined> =>
  (task, budget) =>
    budget.run(reporting(doTask(runner, task), task.progress));

export const stuckFaultsJob: Job<FaultProgram, Task, Outcome | Lookahead | undefined> = {
  name: "stuck faults",
  prepare: (faults) => tasksOn(new ShareRunner(new FaultMachine(faults))),
};
