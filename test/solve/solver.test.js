import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { Solver } from "../../src/solve/sat/solver.js";
import { Budget } from "../../src/support/budget.js";
import { Interrupted } from "../../src/support/errors.js";
import { Random } from "../../src/support/random.js";
import { program } from "../support/outside.js";

const randomClause = (random, variables, size) => Array.from({ length: size }, () => random.below(2 * variables));

function solverOf(variables, clauses = []) {
  const solver = new Solver();
  for (let i = 0; i < variables; i++) solver.newLiteral();
  for (const clause of clauses) solver.addClause(clause);
  return solver;
}

function satisfiable(variables, clauses) {
  for (let row = 0; row < 2 ** variables; row++)
    if (clauses.every((clause) => clause.some((literal) => ((row >> (literal >> 1)) ^ literal) & 1))) return true;
  return false;
}

const satisfies = (solver, clauses) => clauses.every((clause) => clause.some((literal) => solver.holds(literal)));
const units = (literals) => literals.map((literal) => [literal]);

function pigeons(holes) {
  const sits = (pigeon, hole) => 2 * (pigeon * holes + hole);
  const clauses = [];
  for (let pigeon = 0; pigeon <= holes; pigeon++) {
    clauses.push(Array.from({ length: holes }, (_, hole) => sits(pigeon, hole)));
    for (let other = 0; other < pigeon; other++)
      for (let hole = 0; hole < holes; hole++) clauses.push([sits(pigeon, hole) ^ 1, sits(other, hole) ^ 1]);
  }
  return solverOf((holes + 1) * holes, clauses);
}

test("answers, models and cores agree with brute force as clauses are added", () => {
  const random = new Random(1);
  const answers = { sat: 0, unsat: 0 };
  for (let round = 0; round < 150; round++) {
    const variables = 3 + random.below(7);
    const [solver, clauses] = [solverOf(variables), []];
    for (let call = 0; call < 4 * variables; call++) {
      clauses.push(randomClause(random, variables, 2 + random.below(3)));
      solver.addClause(clauses.at(-1));
      const assumptions = randomClause(random, variables, random.below(4));
      const answer = solver.solve(assumptions);
      answers[answer]++;
      if (answer === "sat") expect(satisfies(solver, [...clauses, ...units(assumptions)])).toBe(true);
      else {
        expect(assumptions).toEqual(expect.arrayContaining(solver.core));
        expect(satisfiable(variables, [...clauses, ...units(solver.core)])).toBe(false);
      }
    }
  }
  expect(Math.min(answers.sat, answers.unsat)).toBeGreaterThan(500);
});

test("agrees with z3 on formulas that take thousands of conflicts", (context) => {
  const z3 = program(context, "z3");
  const random = new Random(2);
  const answers = new Set();
  for (let round = 0; round < 8; round++) {
    const clauses = Array.from({ length: 770 }, () => randomClause(random, 180, 3));
    const solver = solverOf(180, clauses);
    const answer = solver.solve();
    const lines = clauses.map((clause) => clause.map((l) => (l & 1 ? "-" : "") + ((l >> 1) + 1)).join(" ") + " 0\n");
    const { stdout } = spawnSync(z3, ["-dimacs", "-in"], { input: `p cnf 180 770\n${lines.join("")}` });
    expect(answer).toBe(/unsat/i.test(stdout) ? "unsat" : /sat/i.test(stdout) && "sat");
    if (answer === "sat") expect(satisfies(solver, clauses)).toBe(true);
    answers.add(answer);
  }
  expect(answers.size).toBe(2);
});

test("a conflict limit gives unknown, and the solver goes on from there", () => {
  const solver = pigeons(7);
  expect(solver.solve([], 10)).toBe("unknown");
  expect(solver.solve()).toBe("unsat");
});

test("a spent budget gives unknown, and a signal interrupts", async () => {
  const solveWithin = async (budget) => (await budget.run(pigeons(13).solving([]))) ?? "unknown";
  expect(await solveWithin(Budget.of({ budget: 0.05 }))).toBe("unknown");
  const budget = Budget.of({ signal: AbortSignal.timeout(20) });
  await expect(solveWithin(budget)).rejects.toThrow(Interrupted);
});

test("an empty clause is a contradiction", () => {
  expect(solverOf(1, [[]]).solve()).toBe("unsat");
  expect(solverOf(0).solve()).toBe("sat");
});
