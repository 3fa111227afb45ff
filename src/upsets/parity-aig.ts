import { Aig, FALSE } from "../solve/aig.js";
import type { AigSolver } from "../solve/aig-solver.js";
import { simulateWord } from "../solve/words.js";
import { Random } from "../support/random.js";
import type { Steps } from "../support/steps.js";

/** A longer sum is taken as a term of its own, which bounds the cost of a gate. */
const MOST_TERMS = 4096;
const ROUNDS_OF_32_PATTERNS = 8;
const CONFLICTS_FOR_A_SUM = 2000;

/** The terms, in rising order, that are in just one of two such lists. */
function unshared(a: readonly number[], b: readonly number[]): number[] {
  const terms: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (a[i] === b[j]) [i, j] = [i + 1, j + 1];
    else terms.push(j === b.length || a[i] < b[j] ? a[i++] : b[j++]);
  }
  return terms;
}

/**
 * A graph in which XORs of the same terms are one literal, however they are grouped. Synthesis regroups parity trees,
 * and a SAT solver needs exponential time to see that the check of a code word undoes the writing of it.
 */
export class ParityAig extends Aig {
  /** By XOR node: the first literal that was made for its sum, and the nodes summed. */
  private readonly sums: Map<number, { literal: number; terms: readonly number[] }> = new Map();
  private readonly literals: Map<string, number> = new Map();

  override xor(a: number, b: number): number {
    const made = super.xor(a, b);
    const node = made >> 1;
    if (!this.isXor(node)) return made;
    let sum = this.sums.get(node);
    if (!sum) {
      const all = unshared(this.termsOf(this.left[node] >> 1), this.termsOf(this.right[node] >> 1));
      const terms = all.length > MOST_TERMS ? [node] : all;
      const key = terms.join();
      const literal = terms.length > 1 ? (this.literals.get(key) ?? 2 * node) : terms.length ? 2 * terms[0] : FALSE;
      this.literals.set(key, literal);
      this.sums.set(node, (sum = { literal, terms }));
    }
    return sum.literal ^ (made & 1);
  }

  /**
   * Finds the sums of nodes below `end` that are constant though their terms do not cancel, as where synthesis has made
   * a net twice. From then on they are that constant. Tells whether there were any.
   */
  *foldConstantSums(solver: AigSolver, end: number): Steps<boolean> {
    const [random, values] = [new Random(), new Int32Array(this.size)];
    let suspects = [...this.sums].filter(
      ([node, { literal, terms }]) => node >= end && literal > 1 && terms.every((term) => term < end),
    );
    for (let round = 0; round < ROUNDS_OF_32_PATTERNS && suspects.length > 0; round++) {
      for (let node = 1; node < values.length; node++) values[node] = random.word();
      simulateWord(this, values);
      suspects = suspects.filter(([node]) => values[node] === 0 || values[node] === -1);
    }
    let folded = false;
    for (const [node, sum] of suspects) {
      const level = values[node] & 1;
      const plainSum = sum.terms.reduce((rest, term) => super.xor(rest, 2 * term), FALSE);
      if ((yield* solver.solving([plainSum ^ level], CONFLICTS_FOR_A_SUM)) !== "unsat") continue;
      this.literals.set(sum.terms.join(), (sum.literal = level));
      folded = true;
    }
    return folded;
  }

  private termsOf(node: number): readonly number[] {
    return this.sums.get(node)?.terms ?? [node];
  }
}
