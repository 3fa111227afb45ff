import { Aig, FALSE } from "../solve/aig.js";

/** A longer sum is taken as a term of its own, which bounds the cost of a gate. */
const MOST_TERMS = 4096;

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

  private termsOf(node: number): readonly number[] {
    return this.sums.get(node)?.terms ?? [node];
  }
}
