import { supportOf } from "../../solve/bdd/inspect.js";
import type { BddManager } from "../../solve/bdd/manager.js";
import { type Bdd, TRUE } from "../../solve/bdd/nodes.js";
import type { Steps } from "../../support/steps.js";

const MOST_CLUSTER_NODES = 2000;

/** Conjoins a set with a relation, and hides some variables. */
export type Product = (set: Bdd) => Steps<Bdd>;

/** A relation kept as a conjunction of clusters, each small enough to work with. */
export class Relation {
  /** By level, the last cluster that mentions it. */
  private readonly lastUse: Map<number, number> = new Map();

  private constructor(
    private readonly bdd: BddManager,
    private readonly clusters: readonly Bdd[],
  ) {
    clusters.forEach((cluster, i) => supportOf(bdd, cluster).forEach((level) => this.lastUse.set(level, i)));
  }

  static *of(bdd: BddManager, parts: readonly Bdd[]): Steps<Relation> {
    const clusters: Bdd[] = [];
    let open = TRUE;
    for (const part of parts) {
      const joined = bdd.exceeds([part], MOST_CLUSTER_NODES) ? undefined : bdd.and(open, part);
      if (joined !== undefined && !bdd.exceeds([joined], MOST_CLUSTER_NODES)) open = joined;
      else {
        clusters.push(open);
        open = part;
      }
      yield;
    }
    return new Relation(bdd, [...clusters, open]);
  }

  /** Hides each of `levels` right after the last cluster that mentions it. */
  hiding(levels: readonly number[]): Product {
    const { bdd, clusters } = this;
    const hidden = clusters.map((_, i) => bdd.cube(levels.filter((level) => (this.lastUse.get(level) ?? 0) === i)));
    return function* (set) {
      for (let i = 0; i < clusters.length; i++) {
        set = bdd.andExists(set, clusters[i], hidden[i]);
        yield;
      }
      return set;
    };
  }
}

/** Everything that `step` reaches from `seed`, in rings by distance. It stops early at a ring for which `found` holds. */
export function* ringsFrom(
  bdd: BddManager,
  seed: Bdd,
  step: Product,
  found: (ring: Bdd) => boolean = () => false,
): Steps<{ reached: Bdd; rings: Bdd[]; complete: boolean }> {
  const mark = bdd.size;
  let [reached, rings] = [seed, [seed]];
  while (!found(rings[rings.length - 1])) {
    const ring = bdd.without(yield* step(rings[rings.length - 1]), reached);
    if (ring === bdd.zero) return { reached, rings, complete: true };
    reached = bdd.or(reached, ring);
    rings.push(ring);
    if (bdd.untidy) [reached, ...rings] = bdd.compact(mark, [reached, ...rings]);
  }
  return { reached, rings, complete: false };
}
