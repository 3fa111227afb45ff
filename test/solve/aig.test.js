import { expect, test } from "vitest";
import { AigSolver } from "../../src/solve/aig-solver.js";
import { Aig, FALSE, TRUE } from "../../src/solve/aig.js";
import { Random } from "../../src/support/random.js";

const INPUT_TABLES = [0xaaaaaaaa | 0, 0xcccccccc | 0, 0xf0f0f0f0 | 0, 0xff00ff00 | 0, 0xffff0000 | 0];

/** A graph on five inputs, with the truth table that each literal was meant to have. */
function randomGraph(random, gates) {
  const aig = new Aig();
  const inputs = aig.inputs(5);
  const signals = [{ literal: FALSE, table: 0 }, ...inputs.map((literal, i) => ({ literal, table: INPUT_TABLES[i] }))];
  const pick = () => {
    const { literal, table } = random.pick(signals);
    return random.below(2) ? { literal, table } : { literal: aig.not(literal), table: ~table };
  };
  for (let i = 0; i < gates; i++) {
    const [a, b, c] = [pick(), pick(), pick()];
    const [literal, table] = random.pick([
      () => [aig.and(a.literal, b.literal), a.table & b.table],
      () => [aig.xor(a.literal, b.literal), a.table ^ b.table],
      () => [aig.some([a.literal, b.literal, c.literal]), a.table | b.table | c.table],
      () => [aig.mux(a.literal, b.literal, c.literal), (a.table & b.table) | (~a.table & c.table)],
    ])();
    signals.push({ literal, table });
  }
  return { aig, inputs, pick };
}

test("equal gates are one node, and an XOR spelt in ANDs is an XOR", () => {
  const aig = new Aig();
  const [a, b] = aig.inputs(2);
  expect(aig.and(a, b)).toBe(aig.and(b, a));
  expect(aig.mux(a, b ^ 1, b)).toBe(aig.xor(a, b));
  expect(aig.xor(aig.xor(a, b), b ^ 1)).toBe(a ^ 1);
  expect([aig.every([]), aig.some([])]).toEqual([TRUE, FALSE]);
});

test("answers, models, cores and justifications agree with truth tables", () => {
  const random = new Random(3);
  for (let round = 0; round < 200; round++) {
    const { aig, inputs, pick } = randomGraph(random, 40);
    const solver = new AigSolver(aig);
    const rowsOf = (cube) => cube.reduce((rows, l) => rows & (INPUT_TABLES[inputs.indexOf(l & ~1)] ^ -(l & 1)), -1);
    const all = (signals) => signals.reduce((rows, { table }) => rows & table, -1);
    let allowed = -1;
    for (let call = 0; call < 30; call++) {
      if (call % 10 === 9) {
        const [a, b] = [pick(), pick()];
        solver.addClause([a.literal, b.literal]);
        allowed &= a.table | b.table;
      }
      const assumed = Array.from({ length: 1 + random.below(3) }, pick);
      const literals = assumed.map(({ literal }) => literal);
      const answer = solver.solve(literals);
      expect(answer).toBe(allowed & all(assumed) ? "sat" : "unsat");
      if (answer === "unsat") {
        expect(allowed & all(assumed.filter(({ literal }) => solver.core.includes(literal)))).toBe(0);
        continue;
      }
      expect(
        rowsOf(inputs.map((input) => (solver.value(input) ? input : input ^ 1))) & allowed & all(assumed),
      ).not.toBe(0);
      expect(rowsOf(solver.justify(literals)) & ~all(assumed)).toBe(0);
    }
  }
});

test("a chain of 200,000 gates needs no deep stack", () => {
  const aig = new Aig();
  const chain = aig.inputs(200_000).reduce((a, b) => aig.and(a, b));
  expect(new AigSolver(aig).solve([chain])).toBe("sat");
});
