import { describe, expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { Aig } from "../../src/solve/aig.js";
import { productMachine } from "../../src/solve/product.js";
import { unrolling } from "../../src/solve/safety/bounded.js";
import { correspondingSignals } from "../../src/solve/safety/correspondence.js";
import { listingStates } from "../../src/solve/safety/explicit.js";
import { findingInvariant } from "../../src/solve/safety/pdr.js";
import { proveSafety } from "../../src/solve/safety/prove.js";
import { simulating } from "../../src/solve/safety/runs.js";
import { reduced } from "../../src/solve/safety/system.js";
import { Budget } from "../../src/support/budget.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { allBits, response, step } from "../support/brute-force.js";
import { randomCircuit } from "../support/random-circuits.js";
import { widened } from "./circuits.js";

const statesOf = (start) => allBits(start.length).filter((bits) => new RegExp(start.replaceAll("x", ".")).test(bits));

/** The length of a shortest sequence on which the two can differ, or `Infinity`. */
function distance({ a, b, start }) {
  const seen = new Set(statesOf(start));
  const width = a.flipflops.length;
  for (let frontier = [...seen], length = 1; frontier.length > 0; length++) {
    const next = [];
    for (const state of frontier) {
      for (const input of allBits(a.inputs.length)) {
        const [ours, theirs] = [
          step(a.netlist, input, state.slice(0, width)),
          step(b.netlist, input, state.slice(width)),
        ];
        if (ours.output !== theirs.output) return length;
        if (!seen.has(ours.next + theirs.next)) next.push(ours.next + theirs.next);
        seen.add(ours.next + theirs.next);
      }
    }
    frontier = next;
  }
  return Infinity;
}

const random = new Random(6);
const cases = Array.from({ length: 300 }, (_, round) => {
  const a = randomCircuit(random, { inputs: 2, outputs: 1, gates: 24, flipflops: 6 });
  const b = applyFaults(a, [random.pick(stuckFaults(a.netlist, { collapsed: true }))]);
  const start = random
    .bits(6)
    .repeat(2)
    .replace(/./g, (bit) => (round % 3 === 0 && random.below(10) === 0 ? "x" : bit));
  return { a, b, start, shortest: distance({ a, b, start }) };
});
const systemOf = ({ a, b, start }) => productMachine(a, b, start.slice(0, 6), start.slice(6));

function expectRight(result, { a, b, start, shortest }) {
  expect(result.verdict).toBe(shortest === Infinity ? "safe" : "unsafe");
  if (result.verdict === "safe") return;
  expect(result.initial).toMatch(new RegExp(`^${start.replaceAll("x", ".")}$`));
  const ours = response(a.netlist, result.trace, result.initial.slice(0, 6));
  expect(ours.at(-1)).not.toBe(response(b.netlist, result.trace, result.initial.slice(6)).at(-1));
}

describe("each engine agrees with a plain search of the product machine", () => {
  const unsafe = cases.filter(({ shortest }) => shortest < Infinity);

  test("the cases are of both kinds, and some are deep", () => {
    expect(Math.min(unsafe.length, cases.length - unsafe.length)).toBeGreaterThan(50);
    expect(unsafe.filter(({ shortest }) => shortest > 3).length).toBeGreaterThan(5);
  });

  test.for([
    ["listing states", listingStates, cases, true],
    ["unrolling", unrolling, unsafe, true],
    ["simulation", simulating, unsafe, false],
    ["the search for an invariant", findingInvariant, cases, false],
  ])("%s", ([, engine, chosen, isShortest]) => {
    for (const each of chosen) {
      const { system, restore } = reduced(systemOf(each));
      const result = restore(finish(engine(system)));
      expectRight(result, each);
      if (isShortest && result.trace) expect(result.trace).toHaveLength(each.shortest);
    }
  });

  test("merging corresponding signals keeps the verdict, where simulation cannot tell them apart", () => {
    for (const each of cases) {
      const wide = { ...each, a: widened(each.a, 20), b: widened(each.b, 20) };
      const whole = reduced(systemOf(wide));
      const classes = finish(correspondingSignals(whole.system, 1000));
      const { system, restore } = reduced(whole.system, (node) => classes.candidate(node));
      expectRight(whole.restore(restore(finish(findingInvariant(system)))), wide);
    }
  });

  test("all of them together", async () => {
    for (const each of cases.slice(0, 150)) {
      const wide = { ...each, a: widened(each.a, 20), b: widened(each.b, 20) };
      expectRight(await proveSafety(systemOf(wide), Budget.of()), wide);
    }
  });
});

/** Bad once it is all ones. */
function counter(width) {
  const aig = new Aig();
  let carry = 1;
  const latches = aig.inputs(width).map((state) => {
    const next = aig.xor(state, carry);
    carry = aig.and(state, carry);
    return { state, next, initial: "0" };
  });
  return { aig, inputs: [], latches, bad: carry };
}

test("a violation thousands of cycles deep is found", async () => {
  expect((await proveSafety(counter(12), Budget.of())).trace).toHaveLength(4096);
});

test("what the effort or the budget cuts off is unknown", async () => {
  expect(await proveSafety(counter(60), Budget.of(), { effort: 20 })).toEqual({ verdict: "unknown" });
  expect(await proveSafety(counter(60), Budget.of({ budget: 0.05 }))).toEqual({ verdict: "unknown" });
});
