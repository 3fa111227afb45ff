import type { Circuit } from "../circuit/circuit.js";
import { isPatternFile } from "../circuit/patterns.js";
import { vectorText, zeroVectors } from "../circuit/vectors.js";
import { lowestBit, popcount } from "../support/bits.js";
import { Budget } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { joinEvidence } from "./evidence.js";
import { type Findings, type Location, locationOf } from "./location.js";
import { type LocateOptions, type Settings, settingsOf } from "./options.js";
import { locateByCounts } from "./paper.js";
import { failingPatterns, type Observed, type Problem, problemOf } from "./problem.js";
import { locateExactly } from "./ternary/search.js";

type Found = Omit<Findings, "errors">;

async function byExactMethod(problem: Problem, settings: Settings, budget: Budget): Promise<Found> {
  const { explanations, generated, ...outcome } = await locateExactly(
    problem,
    { ...settings, alternatives: true },
    budget,
  );
  return {
    ...outcome,
    evidence: generated.inputs.count === 0 ? problem.evidence : joinEvidence(problem.evidence, generated),
    generated: generated.inputs,
    candidates: explanations.filter(({ edits }) => edits.length > 0).map((found) => ({ ...found, verified: true })),
    equivalent: explanations.some(({ edits, proved }) => edits.length === 0 && proved),
  };
}

async function byPaperMethod(problem: Problem, settings: Settings, budget: Budget): Promise<Found> {
  const { model, evidence, exhaustive, failing } = problem;
  const fails = failing.some((word) => word !== 0);
  const { candidates, ...outcome } = fails
    ? await locateByCounts(problem, settings, budget)
    : { candidates: [], cutOff: false };
  return {
    ...outcome,
    evidence,
    generated: zeroVectors(model.inputs.length, 0),
    candidates: candidates.map((found) => ({ ...found, proved: found.verified && exhaustive })),
    equivalent: !fails && exhaustive,
    atLeast: fails ? 1 : 0,
  };
}

/**
 * The edits that make `model` behave like `observed`, fewest first. Of an observed circuit only the function
 * is used. What the budget cuts off is unsolved.
 */
export async function locate(model: Circuit, observed: Observed, options: LocateOptions = {}): Promise<Location> {
  const settings = settingsOf(options);
  if (isPatternFile(observed) && options.generate !== undefined)
    throw new InputError("a response log cannot be asked for more patterns", { subject: "generate" });
  const budget = Budget.of(options);
  const problem = await budget.finish(problemOf(model, observed, options, options.generate ?? true));
  const found = await (settings.method === "exact" ? byExactMethod : byPaperMethod)(problem, settings, budget);
  const failing =
    found.generated.count === 0 ? problem.failing : await budget.finish(failingPatterns(problem.model, found.evidence));
  const word = failing.findIndex((bits) => bits !== 0);
  const question = {
    model: problem.model,
    observed: observed.name,
    errors: settings.errors,
    limit: settings.limit,
    failing: word < 0 ? undefined : vectorText(found.evidence.inputs, 32 * word + lowestBit(failing[word])),
  };
  return locationOf(question, settings, { ...found, errors: failing.reduce((sum, bits) => sum + popcount(bits), 0) });
}
