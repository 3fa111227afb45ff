import type { FaultGraph, Target } from "./fault-graph.js";
import type { TickCounter, Valuation } from "./valuation.js";

/** A pattern, with the value of each node and, ascending, the targets that it detects. */
export interface Test {
  readonly pattern: string;
  readonly values: Uint8Array;
  readonly detected: Int32Array;
}

/** A set of tests in numbered slots, and how often each target is detected. */
export class Coverage {
  readonly tests: Map<number, Test> = new Map();
  readonly counts: Int32Array;
  readonly missed: Set<number>;
  /** By target: the XOR of the slots that detect it, which names the slot where there is just one. */
  private readonly slots: Int32Array;
  /** By slot: the targets that no other test detects. */
  private readonly essentials: Set<number>[] = [];
  private readonly observable: Uint8Array;
  private readonly found: Int32Array;
  /** Flat, for speed: the root and two conditions of each target. The second is -1 where there are more. */
  private readonly keys: Int32Array;

  constructor(
    graph: FaultGraph,
    private readonly targets: readonly Target[],
    private readonly meter: TickCounter,
  ) {
    this.counts = new Int32Array(targets.length);
    this.slots = new Int32Array(targets.length);
    this.found = new Int32Array(targets.length);
    this.missed = new Set(targets.keys());
    this.observable = new Uint8Array(graph.size);
    this.keys = Int32Array.from(
      targets.flatMap(({ root, conditions }) => [
        root,
        conditions[0] ?? 1,
        conditions.length < 3 ? (conditions[1] ?? 1) : -1,
      ]),
    );
  }

  essentialTo(slot: number): ReadonlySet<number> {
    return this.essentials[slot];
  }

  /** Simulates every target on the valuation's pattern. */
  testOf(valuation: Valuation): Test {
    const { observable, found, keys, targets } = this;
    const { values } = valuation;
    valuation.observability(observable);
    let count = 0;
    for (let target = 0; target < targets.length; target++) {
      const first = keys[3 * target + 1];
      const second = keys[3 * target + 2];
      const rest = second < 0 ? Number(valuation.excites(targets[target])) : values[second >> 1] ^ (second & 1);
      found[count] = target;
      count += observable[keys[3 * target]] & (values[first >> 1] ^ (first & 1)) & rest;
    }
    this.meter.ticks += targets.length >> 1;
    return { pattern: valuation.pattern, values: values.slice(), detected: found.slice(0, count) };
  }

  /** Puts the test in the slot, in place of any that was there. With no test, empties it. */
  set(slot: number, test?: Test): void {
    const [old, fresh] = [this.tests.get(slot)?.detected ?? new Int32Array(), test?.detected ?? new Int32Array()];
    this.essentials[slot] ??= new Set();
    if (test) this.tests.set(slot, test);
    else this.tests.delete(slot);
    for (let i = 0, j = 0; i < old.length || j < fresh.length;) {
      if (j === fresh.length || (i < old.length && old[i] < fresh[j])) this.count(old[i++], slot, -1);
      else if (i === old.length || fresh[j] < old[i]) this.count(fresh[j++], slot, 1);
      else {
        i++;
        j++;
      }
    }
    this.meter.ticks += (old.length + fresh.length) >> 1;
  }

  private count(target: number, slot: number, step: number): void {
    const { counts, slots } = this;
    if (counts[target] === 0) this.missed.delete(target);
    else if (counts[target] === 1) this.essentials[slots[target]].delete(target);
    counts[target] += step;
    slots[target] ^= slot;
    if (counts[target] === 0) this.missed.add(target);
    else if (counts[target] === 1) this.essentials[slots[target]].add(target);
  }
}
