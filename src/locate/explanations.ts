import type { Steps } from "../support/steps.js";
import { type Edits, keyOf } from "./edits.js";
import type { Verifier } from "./verifier.js";

export interface Explanation {
  readonly edits: Edits;
  readonly proved: boolean;
}

/** The SAT effort that each explanation gets. Only a few of the smallest get more. */
const FIRST_CONFLICTS = 1000;
const CONFLICT_GROWTH = 8;
const MOST_TRIED_IN_TURN = 4;

/** The sets of edits that the verifier has not refuted. */
export class Explanations {
  /** The size of the smallest. */
  fewest: number = Infinity;
  /** How many sets were checked that were no smaller than one that stood. */
  alternativesChecked: number = 0;
  private readonly standing: Map<string, Explanation> = new Map();

  constructor(private readonly verifier: Verifier) {}

  has(edits: Edits): boolean {
    return this.standing.has(keyOf(edits));
  }

  /** Fewest edits first, then the proved ones, then in the order of their finding. */
  ranked(): Explanation[] {
    return [...this.standing.values()].sort(
      (a, b) => a.edits.length - b.edits.length || Number(b.proved) - Number(a.proved),
    );
  }

  /** No more can be proved about the best one. */
  get settled(): boolean {
    return !this.verifier.problem.reference || (this.ranked().at(0)?.proved ?? true);
  }

  /** Keeps `edits` unless the verifier refutes them. */
  *offer(edits: Edits, conflicts: number = FIRST_CONFLICTS): Steps<boolean> {
    const { verifier, standing } = this;
    const [{ generated }, alternative] = [verifier, edits.length >= this.fewest];
    if (alternative) this.alternativesChecked++;
    const verdict = yield* verifier.verify(edits, { conflicts, alternative });
    if (verdict !== "refuted") {
      standing.set(keyOf(edits), { edits, proved: verdict === "proved" });
      this.fewest = Math.min(this.fewest, edits.length);
    } else if (verifier.generated !== generated) {
      // New patterns may also refute what was kept without a proof.
      for (const [key, kept] of standing) if (!kept.proved && !verifier.fitsSample(kept.edits)) standing.delete(key);
      this.fewest = this.ranked().at(0)?.edits.length ?? Infinity;
    }
    return verdict !== "refuted";
  }

  /** Has SAT work ever harder on the smallest ones. True once one is proved; false if one is refuted. */
  *proveBest(): Steps<boolean> {
    for (let conflicts = FIRST_CONFLICTS * CONFLICT_GROWTH; !this.settled; conflicts *= CONFLICT_GROWTH) {
      const smallest = this.ranked().filter(({ edits }) => edits.length === this.fewest);
      for (const { edits } of smallest.slice(0, MOST_TRIED_IN_TURN)) {
        if (!(yield* this.offer(edits, smallest.length === 1 ? Infinity : conflicts))) return false;
        if (this.settled) break;
      }
    }
    return true;
  }
}
