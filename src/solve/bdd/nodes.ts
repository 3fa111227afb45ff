/** An edge: twice a node's number, plus 1 for its complement. Equal functions are equal numbers. */
export type Bdd = number;
export const [FALSE, TRUE] = [0, 1];

/** The level of the constants, below every variable. */
const BOTTOM = 0x3fffffff;
/** Operations recurse once for each variable, so this bounds the stack. */
export const MOST_VARIABLES = 4000;

const DEFAULT_MOST_NODES = 2 ** 24;
const FIRST_CAPACITY = 2 ** 12;
/** Below this, growing costs more than room does. */
const SMALL_TABLE = 2 ** 16;
const MOST_CACHE_ENTRIES = 2 ** 20;
/** Less garbage than this is not worth an empty cache. */
const LEAST_GARBAGE = 2 ** 16;
const [LEVEL, LOW, HIGH, CHAIN] = [0, 1, 2, 3];

/** An operation needed more nodes or steps than it was allowed. The manager stays usable. */
export class BddLimit extends Error {
  override readonly name: string = "BddLimit";

  constructor(of: "nodes" | "steps") {
    super(`the decision diagrams ran out of ${of}`);
  }
}

export function hashOf(a: number, b: number, c: number): number {
  const mixed = (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35)) | 0;
  return mixed ^ (mixed >>> 15);
}

/**
 * The nodes of reduced, ordered decision diagrams. A variable is its level. A low edge is never complemented.
 * Nodes are numbered as they are made, so children come before parents, and memory is freed like a stack.
 */
export class NodeTable {
  /** The number of nodes; also a mark to give to `release` and `tidy`. */
  size: number = 1;
  protected nodes: Int32Array = new Int32Array(4 * FIRST_CAPACITY);
  /** Results of operations, four numbers an entry: three for the question and one for the answer. */
  protected cache: Int32Array = new Int32Array(4 * FIRST_CAPACITY);
  private buckets: Int32Array = new Int32Array(FIRST_CAPACITY);
  private tidyAt: number = LEAST_GARBAGE;

  constructor(private readonly mostNodes: number = DEFAULT_MOST_NODES) {
    this.nodes[LEVEL] = BOTTOM;
  }

  level(f: Bdd): number {
    return this.nodes[(f >> 1) * 4 + LEVEL];
  }

  low(f: Bdd): Bdd {
    return this.nodes[(f >> 1) * 4 + LOW] ^ (f & 1);
  }

  high(f: Bdd): Bdd {
    return this.nodes[(f >> 1) * 4 + HIGH] ^ (f & 1);
  }

  /** "If the variable at `level` then `high`, else `low`". Both must lie below that level. */
  node(level: number, low: Bdd, high: Bdd): Bdd {
    if (low === high) return low;
    const complement = low & 1;
    low ^= complement;
    high ^= complement;
    const { nodes, buckets } = this;
    // A chain runs from new to old, and a node is newer than its children.
    const child = (low > high ? low : high) >> 1;
    for (let n = buckets[hashOf(level, low, high) & (buckets.length - 1)]; n > child; n = nodes[4 * n + CHAIN]) {
      if (nodes[4 * n + LOW] === low && nodes[4 * n + HIGH] === high && nodes[4 * n + LEVEL] === level)
        return 2 * n + complement;
    }
    if (this.size >= this.mostNodes) throw new BddLimit("nodes");
    if (this.size === buckets.length) this.resize((this.size < SMALL_TABLE ? 4 : 2) * this.size);
    return 2 * this.append(level, low, high) + complement;
  }

  /** Gives up every function that was made since `size` was `mark`. */
  release(mark: number): void {
    if (this.size - mark >= Math.min(LEAST_GARBAGE, this.mostNodes / 4)) this.compact(mark, []);
  }

  /** As `release`, and leaves no trace: the steps that the next work takes do not depend on what came before. */
  rewind(mark: number): void {
    const capacity = Math.max(FIRST_CAPACITY, 2 ** Math.ceil(Math.log2(2 * mark)));
    if (capacity === this.buckets.length) return void this.compact(mark, []);
    this.size = mark;
    this.resize(capacity);
    this.compact(mark, []);
  }

  /** Whether `roots` together have more than `most` nodes. */
  exceeds(roots: ArrayLike<Bdd>, most: number): boolean {
    const { nodes } = this;
    const found: number[] = [];
    // A node that has been found has its level complemented for the moment.
    const reach = (f: Bdd): void => {
      const at = 4 * (f >> 1);
      if (f <= TRUE || nodes[at + LEVEL] < 0) return;
      nodes[at + LEVEL] = ~nodes[at + LEVEL];
      found.push(at);
    };
    for (let i = 0; i < roots.length; i++) reach(roots[i]);
    for (let i = 0; i < found.length && found.length <= most; i++) {
      reach(nodes[found[i] + LOW]);
      reach(nodes[found[i] + HIGH]);
    }
    for (const at of found) nodes[at + LEVEL] = ~nodes[at + LEVEL];
    return found.length > most;
  }

  /** Whether enough nodes have been made since the last compaction for another to pay. */
  get untidy(): boolean {
    return this.size >= this.tidyAt;
  }

  /** As `release`, but keeps `roots`, and returns their new numbers. Cheap to call in a loop. */
  tidy(mark: number, roots: readonly Bdd[]): Bdd[] {
    return this.untidy ? this.compact(mark, roots) : [...roots];
  }

  /** As `tidy`, however little garbage there is. */
  compact(mark: number, roots: readonly Bdd[]): Bdd[] {
    const { nodes, buckets, size } = this;
    const moved = new Int32Array(size - mark);
    const keep = (f: Bdd): void => {
      if (f >> 1 >= mark) moved[(f >> 1) - mark] = 1;
    };
    roots.forEach(keep);
    // Every chain runs from new to old, so taking nodes off in this order always takes off a head.
    for (let n = size - 1; n >= mark; n--) {
      const at = 4 * n;
      buckets[hashOf(nodes[at + LEVEL], nodes[at + LOW], nodes[at + HIGH]) & (buckets.length - 1)] = nodes[at + CHAIN];
      if (moved[n - mark] === 0) continue;
      keep(nodes[at + LOW]);
      keep(nodes[at + HIGH]);
    }
    const renumbered = (f: Bdd): Bdd => (f >> 1 < mark ? f : 2 * moved[(f >> 1) - mark] + (f & 1));
    this.size = mark;
    for (let n = mark, at = 4 * mark; n < size; n++, at += 4) {
      if (moved[n - mark] === 0) continue;
      moved[n - mark] = this.append(nodes[at + LEVEL], renumbered(nodes[at + LOW]), renumbered(nodes[at + HIGH]));
    }
    this.tidyAt = Math.min(2 * this.size + LEAST_GARBAGE, (this.size + this.mostNodes) / 2);
    // Small tables stay in the processor's cache, which matters more than the cost of growing them again.
    if (buckets.length >= 32 * this.tidyAt) this.resize(buckets.length / 4);
    this.cache.fill(0);
    return roots.map(renumbered);
  }

  private append(level: number, low: Bdd, high: Bdd): number {
    const { nodes, buckets } = this;
    const n = this.size++;
    const bucket = hashOf(level, low, high) & (buckets.length - 1);
    nodes[4 * n + LEVEL] = level;
    nodes[4 * n + LOW] = low;
    nodes[4 * n + HIGH] = high;
    nodes[4 * n + CHAIN] = buckets[bucket];
    return (buckets[bucket] = n);
  }

  private resize(capacity: number): void {
    const { nodes, size } = this;
    this.nodes = new Int32Array(4 * capacity);
    this.nodes[LEVEL] = BOTTOM;
    this.buckets = new Int32Array(capacity);
    const cacheLength = 4 * Math.min(capacity, MOST_CACHE_ENTRIES);
    if (cacheLength !== this.cache.length) this.cache = new Int32Array(cacheLength);
    this.size = 1;
    for (let at = 4; at < 4 * size; at += 4) this.append(nodes[at + LEVEL], nodes[at + LOW], nodes[at + HIGH]);
  }
}
