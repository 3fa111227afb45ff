import { expect, test } from "vitest";
import { explain } from "../../src/index.js";
import { Random } from "../../src/support/random.js";
import { allBits } from "../support/brute-force.js";
import { responseOf, tableMachine } from "../support/definitions.js";
import { randomMachine } from "../support/random-circuits.js";
import { errorOf, valueOf } from "../support/script.js";

const sorted = (blocks) => blocks.map((block) => block.toSorted().join("")).sort();

test("m1 is synchronized to B by 0,1,0", async () => {
  expect(await valueOf('explain load "m1"')).toMatchObject({
    synchronizing: ["0", "1", "0"],
    synchronizedTo: "B",
    reduced: true,
    stronglyConnected: true,
  });
});

test("the direct sum of m6 comes apart as in the paper", async () => {
  const { partitions } = await valueOf('explain (load "m6") against (load "m6-faulty")');
  expect(partitions.map(({ blocks }) => sorted(blocks))).toEqual([
    ["AA'BB'CC'DD'"],
    ["AA'BB'", "CC'DD'"],
    ["A'B", "AB'", "C'D", "CD'"],
  ]);
});

test("only B' of m4 answers 0,1,0 like no good state", async () => {
  const { responses } = await valueOf(`explain (load "m4") against (load "m4-faulty") with patterns = ["0", "1", "0"]`);
  expect(responses.filter(({ state, sameAs }) => state.endsWith("'") && sameAs.length === 0)).toEqual([
    { state: "B'", response: ["0", "1", "0"], final: "D'", sameAs: [] },
  ]);
});

test("the facts agree with trying every sequence", async () => {
  const [random, seen] = [new Random(1), new Set()];
  // Nine inputs synchronize any machine of four states that can be synchronized.
  const sequences = Array.from({ length: 10 }, (_, length) => allBits(length).map((bits) => [...bits])).flat();
  for (let trial = 0; trial < 40; trial++) {
    const circuit = randomMachine(random, { states: 2 + random.below(3), gaps: 10 });
    const [machine, found] = [tableMachine(circuit), await explain(circuit)];
    const after = (state, inputs) => inputs.reduce((at, input) => machine.move(at, input).next, state);
    const behaviours = machine.initial.map((state) =>
      allBits(4)
        .map((bits) => responseOf(machine, state, [...bits]))
        .join(),
    );
    const synchronizing = sequences.find(
      (inputs) => new Set(machine.initial.map((state) => after(state, inputs))).size === 1,
    );
    expect(found.reduced).toBe(new Set(behaviours).size === behaviours.length);
    expect(found.synchronizing?.length).toBe(synchronizing?.length);
    expect(found.stronglyConnected).toBe(
      machine.initial.every(
        (state) => new Set(sequences.map((inputs) => after(state, inputs))).size === behaviours.length,
      ),
    );
    for (const { state, input, next, output } of found.table)
      expect(machine.move(state, input.replace("-", "1"))).toEqual({ next, output });
    seen.add(`r${found.reduced}`).add(`c${found.stronglyConnected}`).add(`s${!synchronizing}`);
  }
  expect(seen.size).toBe(6);
});

test.each([
  ['explain (load "adder") with kind = "states"', "has no flip-flops"],
  ['explain (load "adder") with macro = "a0"', "a0 is no macro of adder"],
  ['explain (load "adder") with macro = "c1", pattern = "0"', "pattern does not go with macro"],
  ['explain (load "adder") with kind = "search"', "needs fault too"],
  ['explain (load "adder") with faults = [stuck c1 at 0]', "faults needs pattern too"],
  ['explain (load "adder") with fault = flip c1[00]', "shown for a stuck-at fault"],
  ['explain (load "counter") with fault = stuck run at 0', "scan = true"],
  ['show (explain (load "adder") with kind = "collapsing") with step = 99', "only 12 steps"],
  ['show (load "adder") with step = 1', "a circuit has no steps"],
  ['explain (load "m1") with patterns = ["x"]', "without x"],
  ['explain (load "m1") with patterns = 1000000', "the limit is"],
  ['explain (load "m1") with budget = 0', "within the budget"],
])("%s is refused", async (script, cause) => expect(await errorOf(script)).toContain(cause));
