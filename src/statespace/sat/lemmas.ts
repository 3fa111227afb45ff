import type { Aig } from "../../solve/aig.js";
import { AigSolver } from "../../solve/aig-solver.js";
import type { LatchCube } from "../../solve/safety/system.js";
import type { Steps } from "../../support/steps.js";

const CONFLICTS_A_CALL = 5000;

/** States that the good circuit never reaches from its home state. */
export type Lemma = LatchCube;

const inCube = (aig: Aig, state: ArrayLike<number>, lemma: Lemma): number =>
  aig.every(lemma.map((literal) => state[literal >> 1] ^ (literal & 1)));

/** The literal that says that `state` is in none of the cubes. */
export function satisfying(aig: Aig, state: ArrayLike<number>, lemmas: readonly Lemma[]): number {
  return aig.some(lemmas.map((lemma) => inCube(aig, state, lemma))) ^ 1;
}

/** One cycle of the good circuit, and the bits that it starts with. */
export interface Transition {
  readonly aig: Aig;
  readonly stored: ArrayLike<number>;
  readonly next: ArrayLike<number>;
  readonly initial: string;
}

/** The largest set of new `candidates` that, with the `known` lemmas, holds by induction. */
export function* provedLemmas(
  { aig, stored, next, initial }: Transition,
  known: readonly Lemma[],
  candidates: readonly Lemma[],
): Steps<Lemma[]> {
  const solver = new AigSolver(aig);
  solver.addClause([satisfying(aig, stored, known)]);
  const seen = new Set(known.map(String));
  let kept = candidates
    .filter((lemma) => lemma.some((literal) => Number(initial[literal >> 1]) === (literal & 1)))
    .filter((lemma) => seen.size < seen.add(String(lemma)).size)
    .map((lemma) => ({ lemma, before: inCube(aig, stored, lemma), after: inCube(aig, next, lemma) }));
  for (;;) {
    const broken = aig.some(kept.map(({ after }) => after));
    const answer = yield* solver.solving([...kept.map(({ before }) => before ^ 1), broken], CONFLICTS_A_CALL);
    if (answer === "unsat") return kept.map(({ lemma }) => lemma);
    const holding = kept.filter(({ after }) => !solver.value(after));
    if (answer === "unknown" || holding.length === kept.length) return [];
    kept = holding;
  }
}
