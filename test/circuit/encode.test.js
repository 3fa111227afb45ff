import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { makeCircuit, tableParts } from "../../src/circuit/circuit.js";
import { stepTable } from "../../src/circuit/state-table.js";
import { Random } from "../../src/support/random.js";
import { allBits, step } from "../support/brute-force.js";
import { randomMachine } from "../support/random-circuits.js";

const oneHot = (count) => Array.from({ length: count }, (_, i) => "1".padEnd(i + 1, "0").padStart(count, "0"));

test("the encoded netlist follows its table, stays where no row applies, and knows its open outputs", () => {
  const random = new Random(2);
  for (let trial = 0; trial < 100; trial++) {
    const { table } = randomMachine(random, { inputs: trial % 3, outputs: 2, states: 1 + random.below(6), gaps: 20 });
    const { netlist, open, codes } = makeCircuit(
      tableParts(table, trial % 2 ? oneHot(table.states.length) : undefined),
    );
    codes.forEach(({ code }, state) => {
      for (const input of allBits(netlist.inputCount)) {
        const { to, output } = stepTable(table, state, input);
        expect(step(netlist, input, code)).toMatchObject({ next: codes[to].code, output: output.replaceAll("-", "0") });
        expect(open ? step(open, input + code).output : "00").toBe(
          output.replace(/./g, (bit) => (bit === "-" ? 1 : 0)),
        );
      }
    });
  }
});

test("a transition fault changes the entries of its cube and no other", () => {
  const random = new Random(3);
  for (let trial = 0; trial < 50; trial++) {
    const good = randomMachine(random, { inputs: 2, gaps: 30 });
    const faulty = applyFaults(good, [{ kind: "transition", state: "S1", input: "1-", to: "S3" }]);
    for (let state = 0; state < 4; state++) {
      for (const input of allBits(2)) {
        const expected = { ...stepTable(good.table, state, input), ...(state === 1 && input[0] === "1" && { to: 3 }) };
        expect(stepTable(faulty.table, state, input)).toEqual(expected);
      }
    }
  }
});
