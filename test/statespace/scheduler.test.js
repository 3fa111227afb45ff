import { expect, test } from "vitest";
import { faultsOf } from "../../src/circuit/fault-models.js";
import { faultDomainsOf } from "../../src/statespace/model/mutants.js";
import { Scheduler } from "../../src/statespace/search/scheduler.js";
import { TaskHandler } from "../../src/statespace/search/task-handler.js";
import { Budget } from "../../src/support/budget.js";
import { Random } from "../../src/support/random.js";
import { randomCircuit } from "../support/random-circuits.js";

const circuit = randomCircuit(new Random(5), { inputs: 3, outputs: 2, gates: 40, flipflops: 7 });
const faults = faultsOf(circuit, "stuck").map((fault) => [fault]);
const [{ domain }] = faultDomainsOf(circuit, faults, "unknown");
const handler = () =>
  new TaskHandler(domain, { recipe: domain.recipe, goal: { prefix: [], single: false }, explicit: false });
const tasksOf = (kind) =>
  Array.from({ length: 12 }, (_, i) => ({
    ...{ kind, opening: ["000", "101"], lemmas: [], place: 7 * i, effort: 5 },
    finding: { class: "unknown", settled: false },
  }));

test.each(["explicit", "symbolic", "separation"])("a report of %s does not depend on earlier tasks", async (kind) => {
  const reports = async (tasks) => {
    const [{ perform }, all] = [handler(), []];
    for (const task of tasks) all.push(await perform(task, Budget.of()));
    return all;
  };
  const forward = await reports(tasksOf(kind));
  expect((await reports(tasksOf(kind).reverse())).reverse()).toEqual(forward);
  expect(new Set(forward.map(({ work }) => work)).size).toBeGreaterThan(1);
});

test("work that was begun ahead is dropped if an earlier result has made it needless", async () => {
  for (const threads of [1, 2, 5]) {
    const [scheduler, accepted] = [new Scheduler(handler(), Budget.of({ threads }), () => ({ task: "", done: 0 })), []];
    const wanted = ({ place }) => !accepted.includes(place - 7);
    await scheduler.inOrder(tasksOf("separation"), wanted, (_, { place }) => accepted.push(place));
    scheduler.close();
    expect(accepted).toEqual([0, 14, 28, 42, 56, 70]);
  }
});
