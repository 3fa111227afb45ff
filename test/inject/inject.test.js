import { expect, test } from "vitest";
import { faultText } from "../../src/circuit/fault.js";
import { inject } from "../../src/inject/inject.js";
import { Random } from "../../src/support/random.js";
import { functionOf } from "../support/brute-force.js";
import { randomCircuit } from "../support/random-circuits.js";
import { errorOf, runScript, valueOf } from "../support/script.js";

const randomFault = (of) => ({ kind: "random", of });

test.for(["flip", "rewire", "stuck"])(
  "random %s faults are distinct, close no loop, and replay from their text",
  async (kind) => {
    const random = new Random(7);
    for (let trial = 0; trial < 30; trial++) {
      const circuit = randomCircuit(random, { gates: 12 });
      const faulty = await inject(circuit, [randomFault(kind), randomFault("rewire")], { count: 3, random });
      const texts = faulty.faults.map(faultText);
      expect(new Set(texts).size).toBe(6);
      const replayed = await valueOf(`inject [${texts}] into c`, { settings: { c: circuit } });
      expect(functionOf(replayed.netlist)).toEqual(functionOf(faulty.netlist));
    }
  },
);

test("observable faults change the function, where others often do not", async () => {
  const random = new Random(8);
  const changed = { true: 0, false: 0 };
  for (let trial = 0; trial < 40; trial++) {
    const circuit = randomCircuit(random, { gates: 15 });
    for (const observable of [true, false]) {
      const faulty = await inject(circuit, randomFault("flip"), { observable, random });
      changed[observable] += functionOf(faulty.netlist).join() !== functionOf(circuit.netlist).join();
    }
  }
  expect(changed.true).toBe(40);
  expect(changed.false).toBeLessThan(30);
});

test("macros = 1 puts all faults in one macro that has room for them", async () => {
  const macros = await valueOf(
    'for n in 1..20 { unique((inject random flip into (load "four-macros") with count = 5, macros = 1).faults.macro) }',
  );
  expect(new Set(macros.map(String))).toEqual(new Set(["g3", "g5", "g6"]));
});

test.for([
  ['random flip into (load "four-macros") with count = 29', "has no room for another random flip after 28 faults"],
  ['random flip into (load "four-macros") with count = 9, macros = 1', "0 macros with room for 9 faults"],
  ['flip g3[110] into (load "four-macros") with count = 2', "count applies only to random faults"],
  ['[flip g3[110], flip g3[110]] into (load "four-macros") with observable = true', "these faults do not change"],
  ['random upset into load "adder"', "adder has no flip-flops"],
  ['random transition into load "counter"', "needs a state table"],
])("inject %s is refused", async ([command, message]) => {
  expect(await errorOf(`inject ${command}`)).toContain(message);
});

// Published notebooks depend on these values. They must never be updated.
test("the random stream is pinned", async () => {
  const words = (seed) => Array.from({ length: 3 }, Random.prototype.word, new Random(seed));
  expect([words(1), words(2 ** 40)]).toMatchInlineSnapshot(`
    [
      [
        418128060,
        3317426725,
        1359656082,
      ],
      [
        3717341091,
        1616444994,
        494571426,
      ],
    ]
  `);
  const { printed } = await runScript(`adder = load "adder"
print (simulate adder with patterns = 3).patterns
print (inject [random flip, random rewire, random stuck] into adder).faults
print (inject random flip into adder with count = 2, macros = 1, observable = true).faults
print (inject [random upset, random transition] into load "five-states").faults`);
  expect(printed).toMatchInlineSnapshot(`
    "["010110101", "001110000", "110000001"]
    [flip p0[10], rewire p0->s0 to t2, stuck a2 at 0]
    [flip c1[10], flip c1[11]]
    [upset e2 at 11, transition S2 on 1 gives 000]"
  `);
});
