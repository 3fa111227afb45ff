import { expect, test } from "vitest";
import { faninsOf, sourceCount } from "../../src/circuit/netlist.js";
import { Random } from "../../src/support/random.js";
import { mapToLuts } from "../../src/synthesize/map.js";
import { allBits, step } from "../support/brute-force.js";
import { randomCircuit, randomMachine } from "../support/random-circuits.js";

function expectSameFunction(circuit, mapped) {
  const { inputs, outputs, flipflops, reset } = circuit;
  expect(mapped).toMatchObject({ inputs, outputs, flipflops, reset });
  const cycles = ({ netlist }) =>
    allBits(flipflops.length).flatMap((state) =>
      allBits(inputs.length)
        .map((input) => step(netlist, input, state))
        .map(({ output, next }) => output + next),
    );
  expect(cycles(mapped)).toEqual(cycles(circuit));
}

test.for([2, 3, 4, 5, 6, 7, 8])("mapping onto tables of %i inputs keeps the ports and the function", async (most) => {
  const random = new Random(most);
  const circuit = randomCircuit(random, { inputs: 7, outputs: 8, gates: 60, flipflops: most % 3 });
  const mapped = await mapToLuts(circuit, most);
  expectSameFunction(circuit, mapped);
  const { netlist } = mapped;
  const widths = netlist.names.map((_, net) => faninsOf(netlist, net).length).slice(sourceCount(netlist));
  expect(Math.max(...widths)).toBeLessThanOrEqual(most);
  expect(Math.max(...widths)).toBeGreaterThan(1);
});

test("a mapped state table keeps its states and its open outputs", async () => {
  const machine = randomMachine(new Random(4), { inputs: 2, outputs: 3, states: 6, gaps: 30 });
  const mapped = await mapToLuts(machine, 4);
  expectSameFunction(machine, mapped);
  expect(mapped.open).toBeDefined();
  expect(mapped).toMatchObject({ open: machine.open, codes: machine.codes, table: undefined });
});

test("a circuit with no logic left is mapped too", async () => {
  const machine = randomMachine(new Random(1), { states: 1, gaps: 100 });
  expectSameFunction(machine, await mapToLuts(machine, 4));
});

test("a table size out of range is refused", async () => {
  await expect(mapToLuts(randomCircuit(new Random()), 1)).rejects.toThrow("2 to 8 inputs, not 1");
});
