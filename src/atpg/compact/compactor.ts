import { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import { Coverage, type Test } from "./coverage.js";
import type { FaultGraph, Target } from "./fault-graph.js";
import { PatternEditor } from "./pattern-editor.js";
import type { TickCounter } from "./valuation.js";

/** For each stage. Some tens of millions of ticks are a second. */
const MOST_TICKS = { ranking: 12e6, packing: 400e6, shrinking: 70e6 };
/** Shrinking ends once it has gained nothing for this long, or in a small circuit for this many ticks a pair of nodes. */
const PATIENCE = { ticks: 15e6, ticksForAPair: 100 };
/** A changed test also takes on what it can of the essential faults of this many others, which then bind less. */
const TESTS_TO_RELIEVE = 10;
const TICKS_BETWEEN_PAUSES = 300_000;

/** Makes a small test set: packs faults into new patterns, and then takes patterns away and moves their faults to others. */
export class Compactor {
  /** The smallest complete set so far. Where packing was cut off: patterns for the hardest faults, short of a whole set. */
  best: readonly string[] = [];
  private readonly meter: TickCounter = { ticks: 0 };
  private readonly random: Random = new Random();
  private readonly editor: PatternEditor;
  private readonly coverage: Coverage;
  /** By target: grows while it is missed, so that a fault that is hard to place can push easier ones out. */
  private readonly weights: Int32Array;
  private lastPause: number = 0;

  /** `witnesses` has a pattern that detects each target. */
  constructor(
    private readonly graph: FaultGraph,
    private readonly targets: readonly Target[],
    private readonly witnesses: string[],
  ) {
    this.editor = new PatternEditor(graph, this.random, this.meter);
    this.coverage = new Coverage(graph, targets, this.meter);
    this.weights = new Int32Array(targets.length).fill(1);
  }

  *run(): Steps<void> {
    yield* this.pack(yield* this.hardestFirst());
    if (this.coverage.missed.size === 0) yield* this.shrink();
  }

  private get pauseIsDue(): boolean {
    if (this.meter.ticks - this.lastPause < TICKS_BETWEEN_PAUSES) return false;
    this.lastPause = this.meter.ticks;
    return true;
  }

  /** By how few of the known patterns detect them. */
  private *hardestFirst(): Steps<number[]> {
    const { valuation } = this.editor;
    const counts = new Int32Array(this.targets.length);
    for (const patterns = [...new Set(this.witnesses)]; patterns.length > 0 && this.meter.ticks < MOST_TICKS.ranking;) {
      valuation.apply(patterns.splice(this.random.below(patterns.length), 1)[0]);
      for (const target of this.coverage.testOf(valuation).detected) counts[target]++;
      if (this.pauseIsDue) yield;
    }
    return [...counts.keys()].sort((a, b) => counts[a] - counts[b]);
  }

  /** Dynamic compaction: each pattern begins as a test of the hardest fault left, and takes on all others that it can. */
  private *pack(order: readonly number[]): Steps<void> {
    const { editor, coverage, targets, meter } = this;
    const [patterns, end] = [[] as string[], meter.ticks + MOST_TICKS.packing];
    this.best = patterns;
    while (order.length > 0 && meter.ticks < end) {
      editor.open(this.witnesses[order[0]]);
      for (let i = 0; i < order.length; i++) {
        editor.add(targets[order[i]]);
        if (this.pauseIsDue) yield;
      }
      const test = coverage.testOf(editor.valuation);
      coverage.set(patterns.push(test.pattern) - 1, test);
      order = order.filter((target, i) => i > 0 && coverage.counts[target] === 0);
    }
  }

  /** Drops the test that is needed least, and reworks the others in random order until nothing is missed. */
  private *shrink(): Steps<void> {
    const { coverage, meter, weights, random } = this;
    const patience = Math.min(PATIENCE.ticks, PATIENCE.ticksForAPair * this.graph.size ** 2);
    const begin = meter.ticks;
    while (coverage.tests.size > 1) {
      const loads = Array.from(coverage.tests.keys(), (slot) => ({
        slot,
        weight: [...coverage.essentialTo(slot)].reduce((sum, target) => sum + weights[target], 0),
      }));
      this.replace(loads.reduce((least, other) => (other.weight < least.weight ? other : least)).slot);
      // The longer the gains so far took, the longer the next may take.
      const end = Math.min(begin + MOST_TICKS.shrinking, meter.ticks + patience + (meter.ticks - begin) / 2);
      for (let slots = [...coverage.tests.keys()]; coverage.missed.size > 0;) {
        if (meter.ticks > end) return;
        if (slots.length === 0) {
          for (const target of coverage.missed) weights[target]++;
          slots = [...coverage.tests.keys()];
        }
        yield* this.rework(slots.splice(random.below(slots.length), 1)[0]);
        if (this.pauseIsDue) yield;
      }
      this.best = Array.from(coverage.tests.values(), ({ pattern }) => pattern);
    }
  }

  /** Makes a test detect one of the missed faults, if the essential faults that it then loses weigh less. */
  private *rework(slot: number): Steps<void> {
    const { editor, coverage, targets, weights, random } = this;
    const { values } = coverage.tests.get(slot) as Test;
    const [missed, own] = [[...coverage.missed], [...coverage.essentialTo(slot)]];
    const chosen = random.pick(missed);
    this.meter.ticks += 100 + missed.length + own.length;
    editor.presume(targets[chosen]);
    let margin = weights[chosen];
    for (const target of own) if (editor.excludes(targets[target]) && (margin -= weights[target]) <= 0) return;

    editor.open(values);
    if (!editor.add(targets[chosen])) {
      editor.open(this.witnesses[chosen]);
      editor.add(targets[chosen]);
    }
    // Those that the change has spoilt are the likeliest to fail, and so come first.
    const spoilt = new Set(own.filter((target) => !editor.valuation.excites(targets[target])));
    margin = weights[chosen];
    for (const target of own.sort((a, b) => Number(spoilt.has(b)) - Number(spoilt.has(a)) || weights[b] - weights[a]))
      if (!editor.add(targets[target]) && (margin -= weights[target]) <= 0) return;

    const others = [...coverage.tests.keys()].filter((other) => other !== slot);
    const wanted = [missed];
    while (others.length > 0 && wanted.length <= TESTS_TO_RELIEVE)
      wanted.push([...coverage.essentialTo(others.splice(random.below(others.length), 1)[0])]);
    for (const target of wanted.flat()) {
      editor.add(targets[target]);
      if (this.pauseIsDue) yield;
    }
    this.replace(slot, coverage.testOf(editor.valuation));
  }

  private replace(slot: number, test?: Test): void {
    const { pattern } = this.coverage.tests.get(slot) as Test;
    for (const target of this.coverage.essentialTo(slot)) this.witnesses[target] = pattern;
    this.coverage.set(slot, test);
  }
}
