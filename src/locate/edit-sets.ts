// `locate` where sets of edits are looked for, in combinational logic.
import { zeroVectors } from "../circuit/vectors.js";
import { nextPattern } from "../diagnose/next-patterns.js";
import { nextProbe } from "../diagnose/next-probe.js";
import { observationOf } from "../diagnose/observation.js";
import { suspectsOf } from "../diagnose/suspects.js";
import { joinVectors } from "../circuit/vector-lists.js";
import type { Budget } from "../support/budget.js";
import { lazy } from "../support/memo.js";
import { finish } from "../support/steps.js";
import { stepsOf } from "./edit-sequence.js";
import { type Edits, faultsOf, pinText } from "./edits.js";
import { type Evidence, joinEvidence, pickEvidence } from "./evidence.js";
import type { Candidate, Findings } from "./location.js";
import type { Sides } from "./observed.js";
import type { Settings } from "./options.js";
import { locateByCounts, type PaperCandidate, type Rule } from "./paper.js";
import { failingPatterns, type Problem, problemOf } from "./problem.js";
import { locateExactly } from "./ternary/search.js";

interface Found extends Pick<Findings, "equivalent" | "atLeast" | "truncated" | "cutOff"> {
  readonly generated: Evidence;
  readonly candidates: readonly (Omit<PaperCandidate, "rule"> & { readonly rule?: Rule; readonly proved: boolean })[];
  readonly rounds?: Edits;
}

async function byExactMethod(problem: Problem, settings: Settings, budget: Budget): Promise<Found> {
  const { explanations, ...outcome } = await locateExactly(problem, { ...settings, alternatives: true }, budget);
  return {
    ...outcome,
    candidates: explanations.filter(({ edits }) => edits.length > 0).map((found) => ({ ...found, verified: true })),
    equivalent: explanations.some(({ edits, proved }) => edits.length === 0 && proved),
  };
}

async function byPaperMethod(problem: Problem, settings: Settings, budget: Budget): Promise<Found> {
  const { evidence, exhaustive, failing } = problem;
  const fails = failing.some((word) => word !== 0);
  const { candidates, ...outcome } = fails
    ? await locateByCounts(problem, settings, budget)
    : { candidates: [], cutOff: false };
  return {
    ...outcome,
    generated: pickEvidence(evidence, []),
    candidates: candidates.map((found) => ({ ...found, proved: found.verified && exhaustive })),
    equivalent: !fails && exhaustive,
    atLeast: fails ? 1 : 0,
  };
}

function kindOf(edits: Edits): Candidate["kind"] {
  const rows = edits.filter(({ at }) => at === "row").length;
  return rows === edits.length ? "macro" : rows === 0 ? "wire" : "mixed";
}

function candidateOf({ model: { netlist } }: Problem, found: Found["candidates"][number]): Candidate {
  const { edits, verified, proved, rule, pins: named } = found;
  const candidate = { faults: faultsOf(netlist, edits), kind: kindOf(edits), verified, proved };
  if (!rule) return candidate;
  const pins = named?.pins.map((pin) => pinText(netlist, named.net, pin));
  return { ...candidate, rule, ...(pins && { pins }) };
}

export async function locateEdits(
  sides: Sides,
  settings: Settings,
  generate: boolean,
  budget: Budget,
): Promise<Findings> {
  const problem = await problemOf(sides, generate, budget);
  const { model, given, unread } = problem;
  const { generated, rounds, ...found } = await (settings.method === "exact" ? byExactMethod : byPaperMethod)(
    problem,
    settings,
    budget,
  );
  const whole = (first: Evidence): Evidence => (generated.inputs.count === 0 ? first : joinEvidence(first, generated));
  const evidence = whole(problem.evidence);
  const failing = joinVectors(
    { ...zeroVectors(1, given.inputs.count), ones: problem.failing },
    { ...zeroVectors(1, generated.inputs.count), ones: finish(failingPatterns(model, generated)) },
  ).ones;
  const candidates = found.candidates.map((candidate) => candidateOf(problem, candidate));
  const verifiedSets = candidates.filter(({ verified }) => verified).map(({ faults }) => faults);
  const observation = lazy(() => {
    const { inputs, expected } = whole(given);
    return finish(observationOf(model, { inputs, outputs: expected }));
  });
  const alike = candidates.every(({ proved }) => proved);
  return {
    ...found,
    cutOff: found.cutOff || unread,
    unread,
    inputs: evidence.inputs,
    failing,
    generated: generated.inputs,
    evidence: () => evidence,
    candidates,
    alike,
    steps: () => stepsOf(model.netlist, evidence, rounds ?? found.candidates.at(0)?.edits ?? []),
    suspects: () => finish(suspectsOf(observation(), ["stuck"])),
    next() {
      const next = alike ? "equivalent" : finish(nextPattern(observation(), verifiedSets));
      return typeof next === "string" ? undefined : next;
    },
    probe: () => finish(nextProbe(observation(), verifiedSets)),
    notes: [
      ...sides.notes,
      ...(sides.readings.probes ? ['The probes are not used: they count with errors = "stuck" or "bridge".'] : []),
    ],
  };
}
