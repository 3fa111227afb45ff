import { expect, test } from "vitest";
import { BddManager } from "../../src/solve/bdd/manager.js";
import { withinSteps } from "../../src/statespace/step-limit.js";

test("an outer limit ends work that keeps retrying with larger inner ones", () => {
  const bdd = new BddManager();
  function* exponential() {
    for (let [f, i] = [1, 0]; ; i++) {
      f = bdd.and(f, bdd.same(bdd.variable(i), bdd.variable(100 + i)));
      if (i > 30) yield;
    }
  }
  let tries = 0;
  function* stubborn() {
    for (let steps = 100; tries++ < 50; steps *= 2) yield* withinSteps(bdd, steps, exponential());
  }
  Array.from(withinSteps(bdd, 5000, stubborn()));
  expect(tries).toBeLessThan(20);
});
