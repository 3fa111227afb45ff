import type { Progress } from "../../support/budget.js";
import { reporting } from "../../support/steps.js";
import type { Steps } from "../../support/steps.js";
import type { Frames } from "../frames.js";
import type { Job, ItemHandler } from "../threads/job.js";
import type { FaultProgram } from "./fault-program.js";
import { FaultMachine } from "./machine.js";
import { type Outcome, type Share, ShareRunner } from "./share.js";

/** Frames without their flip-flops, and the good state before them; or with them, and the state after. */
export interface Lookahead {
  readonly frames: Frames;
  readonly state: Uint8Array;
}

export type Task = (Share | Lookahead) & { readonly progress: Progress };

export function* doTask(runner: ShareRunner, task: Task): Steps<Outcome | Lookahead> {
  if (!("state" in task)) return yield* runner.run(task);
  return { frames: task.frames, state: yield* runner.machine.good.advance(task.frames, task.state) };
}

export const tasksOn =
  (runner: ShareRunner): ItemHandler<Task, Outcome | Lookahead | undefined> =>
  (task, budget) =>
    budget.run(reporting(doTask(runner, task), task.progress));

export const stuckFaultsJob: Job<FaultProgram, Task, Outcome | Lookahead | undefined> = {
  name: "stuck faults",
  prepare: (faults) => tasksOn(new ShareRunner(new FaultMachine(faults))),
};
