import { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import { agreed, clash } from "../grade/listed-cycle.js";
import type { Side, Mutant } from "../model/fault-domain.js";
import { statesIn } from "../model/listed-states.js";
import type { ProductMachine, Engine, PartialTest, Redundancy } from "../product-machine.js";
import { withinSteps } from "../step-limit.js";
import { synchronizingSequence } from "./facts.js";
import { type Machine, Tabulator } from "./machine.js";
import { searchPartialTest } from "./partial-test.js";
import { directSum, distance, type Partition, partitionsOf, separatingInputs } from "./partition.js";

const FEW_STATES = 64;
const LONGEST_HOMING = 32;

/** Each pair is `good * states + faulty`, both being states of the direct sum. */
type Pairs = readonly number[];

class ExplicitProduct implements ProductMachine<Pairs> {
  readonly start: Pairs;
  private readonly goodStart: readonly number[];
  private readonly faultyStart: readonly number[];
  /** Inputs that do not matter to the pair in hand are drawn at random, which tells other pairs apart for free. */
  private readonly random: Random = new Random();

  constructor(
    private readonly tables: Tabulator,
    mutant: Mutant,
    readonly sameLogic: boolean,
    private readonly sum: Machine,
    private readonly partitions: readonly Partition[],
  ) {
    this.goodStart = statesIn(tables.side.start);
    this.faultyStart = statesIn(mutant.start).map((state) => state + tables.good.length);
    const start: number[] = [];
    for (const good of this.goodStart) for (const faulty of this.faultyStart) start.push(good * sum.length + faulty);
    this.start = start;
  }

  plainlyEquivalent(pairs: Pairs): boolean {
    const [blocks, { length }] = [this.partitions[this.partitions.length - 1], this.sum];
    return pairs.some((pair) => blocks[Math.floor(pair / length)] === blocks[pair % length]);
  }

  key(pairs: Pairs): string {
    return Int32Array.from(pairs).sort().join();
  }

  *survivors(pairs: Pairs, inputs: readonly string[]): Steps<{ pairs: Pairs } | { length: number }> {
    for (let length = 1; length <= inputs.length; length++) {
      pairs = this.step(pairs, inputs[length - 1], true);
      if (pairs.length === 0) return { length };
      yield;
    }
    return { pairs };
  }

  *moved(pairs: Pairs, input: string): Steps<Pairs> {
    yield;
    return this.step(pairs, input, false);
  }

  showsAtOnce(pairs: Pairs, input: string): boolean {
    const moveOf = this.tables.movesOn(this.sum, input);
    const [good, faulty] = this.statesOf(pairs).map((states) => states.map((state) => moveOf(state).output));
    return clash(agreed(good), agreed(faulty));
  }

  choices(pairs: Pairs): Steps<string[]> {
    return this.tables.choices(this.statesOf(pairs).flatMap((states) => states.map((state) => this.sum[state])));
  }

  *separation(pairs: Pairs): Steps<string[] | undefined> {
    const { sum, partitions, tables } = this;
    let [nearest, least] = [0, Infinity];
    for (const pair of pairs) {
      const length = distance(partitions, Math.floor(pair / sum.length), pair % sum.length);
      if (length === partitions.length) return undefined;
      if (length < least) [nearest, least] = [pair, length];
    }
    yield;
    const classes = separatingInputs(
      tables.bdd,
      sum,
      partitions,
      Math.floor(nearest / sum.length),
      nearest % sum.length,
    );
    return classes.map((inputs) => tables.inputIn(inputs, this.random));
  }

  partialTest(prefix: readonly string[]): Steps<PartialTest | Redundancy> {
    const blocks = this.partitions[this.partitions.length - 1];
    return searchPartialTest(this.tables, this.sum, blocks, this.goodStart, this.faultyStart, prefix);
  }

  private statesOf(pairs: Pairs): [good: number[], faulty: number[]] {
    const { length } = this.sum;
    return [
      [...new Set(pairs.map((pair) => Math.floor(pair / length)))],
      [...new Set(pairs.map((pair) => pair % length))],
    ];
  }

  private step(pairs: Pairs, input: string, onlyAlike: boolean): Pairs {
    const { length } = this.sum;
    const moveOf = this.tables.movesOn(this.sum, input);
    const next = new Set<number>();
    for (const pair of pairs) {
      const good = moveOf(Math.floor(pair / length));
      const faulty = moveOf(pair % length);
      if (!onlyAlike || good.output === faulty.output) next.add(good.next * length + faulty.next);
    }
    this.tables.bdd.steps += 1 + (pairs.length >> 2);
    return [...next];
  }
}

/** The engine on state tables, or nothing if the good circuit's table takes more than `steps` to make. */
export function* explicitEngine(good: Side, steps: number): Steps<Engine | undefined> {
  const tables = yield* Tabulator.of(good, steps);
  if (!tables) return undefined;
  // With few states, tests are shorter without a fixed opening.
  const found =
    tables.good.length > FEW_STATES
      ? yield* withinSteps(tables.bdd, steps / 4, synchronizingSequence(tables, tables.good))
      : undefined;
  const homing = found && found.length <= LONGEST_HOMING ? found : [];
  return {
    bdd: tables.bdd,
    homing,
    homes: homing.length > 0,
    *productWith(mutant) {
      const faulty = yield* tables.tabulate(mutant);
      const sameLogic =
        faulty.length === tables.good.length && faulty.every((moves, state) => moves === tables.good[state]);
      const sum = directSum(tables.good, faulty);
      return new ExplicitProduct(tables, mutant, sameLogic, sum, yield* partitionsOf(tables.bdd, sum));
    },
  };
}
