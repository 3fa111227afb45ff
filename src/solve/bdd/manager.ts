import type { Logic } from "../../circuit/lower.js";
import { type Bdd, BddLimit, FALSE, hashOf, NodeTable, TRUE } from "./nodes.js";

/** The third number of a cache entry. `andExists` puts its variables there, which are 2 or more. */
const [AND, XOR, MEETS, FIRST_RENAMING] = [-1, -2, -3, -4];
const ABSENT = -1;

/** A map from level to level that keeps the order of the variables it is used on. */
export interface Renaming {
  readonly levels: Int32Array;
  readonly tag: number;
}

/** Boolean functions as binary decision diagrams. Any operation may throw `BddLimit`. */
export class BddManager extends NodeTable implements Logic<Bdd> {
  readonly zero: Bdd = FALSE;
  /** Work done so far. It is the same on every machine, so callers can set limits by it. */
  steps: number = 0;
  stepLimit: number = Infinity;
  private renamings: number = 0;

  variable(level: number): Bdd {
    return this.node(level, FALSE, TRUE);
  }

  /** The function that is true where the variable at `levels[i]` has the value `bits[i]`, for each bit that is `0` or `1`. */
  cube(levels: readonly number[], bits: string = "1".repeat(levels.length)): Bdd {
    let cube = TRUE;
    for (const i of [...levels.keys()].sort((a, b) => levels[b] - levels[a])) {
      if (bits[i] === "1") cube = this.node(levels[i], FALSE, cube);
      else if (bits[i] === "0") cube = this.node(levels[i], cube, FALSE);
    }
    return cube;
  }

  not(f: Bdd): Bdd {
    return f ^ 1;
  }

  or(f: Bdd, g: Bdd): Bdd {
    return this.and(f ^ 1, g ^ 1) ^ 1;
  }

  /** Where `f` holds and `g` does not. */
  without(f: Bdd, g: Bdd): Bdd {
    return this.and(f, g ^ 1);
  }

  same(f: Bdd, g: Bdd): Bdd {
    return this.xor(f, g) ^ 1;
  }

  and(f: Bdd, g: Bdd): Bdd {
    if (f > g) return this.and(g, f);
    if (f === FALSE || f === (g ^ 1)) return FALSE;
    if (f === TRUE || f === g) return g;
    const known = this.recall(f, g, AND);
    if (known !== ABSENT) return known;
    const top = Math.min(this.level(f), this.level(g));
    const low = this.and(this.lowAt(f, top), this.lowAt(g, top));
    const high = this.and(this.highAt(f, top), this.highAt(g, top));
    return this.remember(f, g, AND, this.node(top, low, high));
  }

  xor(f: Bdd, g: Bdd): Bdd {
    if (f > g) return this.xor(g, f);
    const complement = (f ^ g) & 1;
    f &= ~1;
    g &= ~1;
    if (f === g) return complement;
    if (f === FALSE) return g ^ complement;
    const known = this.recall(f, g, XOR);
    if (known !== ABSENT) return known ^ complement;
    const top = Math.min(this.level(f), this.level(g));
    const low = this.xor(this.lowAt(f, top), this.lowAt(g, top));
    const high = this.xor(this.highAt(f, top), this.highAt(g, top));
    return this.remember(f, g, XOR, this.node(top, low, high)) ^ complement;
  }

  /** Whether some point satisfies both. Makes no node. */
  meets(f: Bdd, g: Bdd): boolean {
    if (f > g) return this.meets(g, f);
    if (f === FALSE || f === (g ^ 1)) return false;
    if (f === TRUE || f === g) return true;
    const known = this.recall(f, g, MEETS);
    if (known !== ABSENT) return known === TRUE;
    const top = Math.min(this.level(f), this.level(g));
    const met =
      this.meets(this.lowAt(f, top), this.lowAt(g, top)) || this.meets(this.highAt(f, top), this.highAt(g, top));
    return this.remember(f, g, MEETS, met ? TRUE : FALSE) === TRUE;
  }

  implies(f: Bdd, g: Bdd): boolean {
    return !this.meets(f, g ^ 1);
  }

  /** `variables` is the `cube` of their levels. */
  exists(f: Bdd, variables: Bdd): Bdd {
    return this.andExists(f, TRUE, variables);
  }

  /** `exists(and(f, g), variables)` without building the conjunction. */
  andExists(f: Bdd, g: Bdd, variables: Bdd): Bdd {
    if (f > g) return this.andExists(g, f, variables);
    if (f === FALSE || f === (g ^ 1)) return FALSE;
    if (g === TRUE) return TRUE;
    const top = Math.min(this.level(f), this.level(g));
    while (this.level(variables) < top) variables = this.high(variables);
    if (variables === TRUE) return this.and(f, g);
    const known = this.recall(f, g, variables);
    if (known !== ABSENT) return known;
    const quantified = this.level(variables) === top;
    const low = this.andExists(this.lowAt(f, top), this.lowAt(g, top), variables);
    if (quantified && low === TRUE) return this.remember(f, g, variables, TRUE);
    const high = this.andExists(this.highAt(f, top), this.highAt(g, top), variables);
    return this.remember(f, g, variables, quantified ? this.or(low, high) : this.node(top, low, high));
  }

  /** Moves the variable at `from[i]` to `to[i]`, and leaves the others. */
  renaming(from: readonly number[], to: readonly number[]): Renaming {
    const levels = Int32Array.from({ length: from.reduce((a, b) => Math.max(a, b + 1), 0) }, (_, level) => level);
    from.forEach((level, i) => (levels[level] = to[i]));
    return { levels, tag: FIRST_RENAMING - this.renamings++ };
  }

  rename(f: Bdd, renaming: Renaming): Bdd {
    const level = this.level(f);
    if (level >= renaming.levels.length) return f;
    const complement = f & 1;
    f ^= complement;
    const known = this.recall(f, f, renaming.tag);
    if (known !== ABSENT) return known ^ complement;
    const low = this.rename(this.low(f), renaming);
    const high = this.rename(this.high(f), renaming);
    return this.remember(f, f, renaming.tag, this.node(renaming.levels[level], low, high)) ^ complement;
  }

  private lowAt(f: Bdd, level: number): Bdd {
    return this.level(f) === level ? this.low(f) : f;
  }

  private highAt(f: Bdd, level: number): Bdd {
    return this.level(f) === level ? this.high(f) : f;
  }

  private recall(f: Bdd, g: Bdd, operation: number): number {
    const { cache } = this;
    const at = (hashOf(f, g, operation) << 2) & (cache.length - 1);
    if (cache[at] === f && cache[at + 1] === g && cache[at + 2] === operation) return cache[at + 3];
    if (++this.steps > this.stepLimit) throw new BddLimit("steps");
    return ABSENT;
  }

  private remember(f: Bdd, g: Bdd, operation: number, result: Bdd): Bdd {
    const { cache } = this;
    const at = (hashOf(f, g, operation) << 2) & (cache.length - 1);
    cache[at] = f;
    cache[at + 1] = g;
    cache[at + 2] = operation;
    return (cache[at + 3] = result);
  }
}
