// The search for sequences that show upsets: random runs, a workload, runs on from rare states, and bounded model checking.
import type { Circuit } from "../circuit/circuit.js";
import { type Vectors, vectorText } from "../circuit/vectors.js";
import { flatten } from "../statespace/reachable/flat-machine.js";
import { Random } from "../support/random.js";
import type { Steps } from "../support/steps.js";
import { BoundedSearch } from "./bounded.js";
import { type Checkpoint, StateCoverage } from "./state-coverage.js";
import type { UpsetList } from "./upset-list.js";
import { TargetQueue } from "./target-queue.js";
import { type InputProfile, Stimulus } from "./stimulus.js";
import { type Run, spreadCycles, stateAt, Striker, witnessIn } from "./striker.js";
import type { Sample } from "./verdicts.js";

const SHORT_RUN = 128;
/** Risk is measured on runs this long, struck in their first half. */
export const SAMPLED_RUN = 512;
const STRIKES_IN_A_SAMPLED_RUN = 8;
const [FEWEST_SAMPLED_RUNS, MOST_SAMPLED_RUNS] = [4, 32];
/** Runs times flip-flops times gates. */
const SAMPLING_WORK = 1e9;
const STRIKES_IN_A_WORKLOAD = 1024;
/** What a question counts for, however small the circuit. */
const LEAST_WORK = 5000;
/** Each success allows an unrolling as many again. */
const FAILURES_AN_UNROLLING = 3;
const MOST_UNROLLED_NODES = 2 ** 21;

export class WitnessSearch {
  private readonly random: Random = new Random();
  private readonly striker: Striker;
  private readonly stimulus: Stimulus;
  private readonly coverage: StateCoverage;
  /** The runs that settled some set. */
  private readonly fruitful: Run[] = [];
  private targets?: TargetQueue;

  constructor(
    private readonly circuit: Circuit,
    private readonly upsets: UpsetList,
  ) {
    this.striker = new Striker(circuit, upsets);
    this.stimulus = new Stimulus(circuit, this.random);
    this.coverage = new StateCoverage(circuit, this.random);
  }

  /** One short run, which tells the sets that are worth a proof. */
  *strikeOnce(): Steps<void> {
    const run = yield* this.run(this.stimulus.draw(this.stimulus.even, SHORT_RUN));
    yield* this.striker.strike(run, this.upsets.unsettled, Int32Array.of(this.random.below(8)));
  }

  /** Strikes `sets` under the workload if there is one, else under random inputs, and counts in `sample`. */
  *sample(sets: readonly number[], sample: Sample, workload?: Vectors): Steps<void> {
    const { random, stimulus, circuit } = this;
    const affordable = Math.floor(SAMPLING_WORK / sets.length / circuit.macros.length);
    const runs = workload ? 1 : Math.max(FEWEST_SAMPLED_RUNS, Math.min(MOST_SAMPLED_RUNS, affordable));
    for (let done = 0; done < runs; done++) {
      yield { task: "striking each flip-flop", done, total: runs };
      const profiles = workload ? undefined : done % 4 === 0 ? stimulus.even : stimulus.profiles();
      const run = yield* this.run(workload ?? stimulus.draw(profiles ?? [], SAMPLED_RUN), undefined, profiles);
      const gap = SAMPLED_RUN / 2 / STRIKES_IN_A_SAMPLED_RUN;
      const cycles = workload
        ? spreadCycles(
            workload.count,
            this.upsets.sets[0].length > 1 ? STRIKES_IN_A_SAMPLED_RUN : STRIKES_IN_A_WORKLOAD,
          )
        : Int32Array.from({ length: STRIKES_IN_A_SAMPLED_RUN }, (_, i) => i * gap + random.below(gap));
      const silent = sample.silent.slice();
      yield* this.striker.strike(run, sets, cycles, silent);
      Object.assign(sample, { silent, strikes: sample.strikes + cycles.length });
    }
  }

  /** Random runs until `runs` have settled nothing: most from a rare state, or much like one that did settle some set. */
  *explore(runs: number): Steps<void> {
    const { random, stimulus, upsets, fruitful } = this;
    for (let [done, open] = [0, upsets.unsettled]; done < runs && open.length > 0;) {
      yield { task: "striking further runs", done, total: runs };
      if (fruitful.length > 0 && random.below(2) === 0) {
        const { patterns, from } = fruitful[fruitful.length - 1 - random.below(1 + random.below(fruitful.length))];
        yield* this.strikeAll(yield* this.run(stimulus.mutated(patterns), from));
      } else {
        const from = random.below(8) === 0 ? undefined : this.coverage.choose(upsets.sets[random.pick(open)][0]);
        const profiles = stimulus.profiles(random.below(4) === 0 ? undefined : from?.profiles);
        const previous = from && vectorText(from.run.patterns, from.cycle);
        const length = random.below(8) === 0 ? SAMPLED_RUN : SHORT_RUN;
        yield* this.strikeAll(yield* this.run(stimulus.draw(profiles, length, [], previous), from, profiles));
      }
      const left = open.filter((set) => upsets.isOpen(set));
      if (left.length === open.length) done++;
      open = left;
    }
  }

  /**
   * Asks SAT about the registers in turn, up to `depth` cycles ahead, until its failures have taken `work`. Each
   * sequence that it finds is tried on all that are left.
   */
  *search(work: number, depth: number, conflicts: number): Steps<void> {
    const { upsets, random, circuit } = this;
    const targets = (this.targets ??= new TargetQueue(circuit, upsets));
    let [bounded, from, cycles, patience]: [BoundedSearch?, Checkpoint?, number?, number?] = [];
    for (let [left, set] = [work, targets.next()]; left > 0 && set !== undefined; set = targets.next()) {
      yield { task: "searching for sequences", done: work - left, total: work };
      if (!bounded || !cycles || !patience || bounded.size > MOST_UNROLLED_NODES) {
        from = random.below(4) === 0 ? undefined : this.coverage.choose(upsets.sets[set][0]);
        bounded = new BoundedSearch(flatten(circuit), from ? stateAt(from) : circuit.reset);
        [cycles, patience] = [depth - random.below(depth / 2), FAILURES_AN_UNROLLING];
        const onward = yield* bounded.changing(this.coverage.unchanged, cycles, conflicts);
        if (onward) yield* this.strikeAll(yield* this.runOn(onward, from));
        else left -= bounded.work;
        if (!upsets.isOpen(set)) continue;
      }
      const before = bounded.work;
      const found = yield* bounded.silent(upsets.sets[set], cycles, conflicts);
      if (!found) {
        [patience, left] = [patience - 1, left - Math.max(LEAST_WORK, bounded.work - before)];
        continue;
      }
      const [{ patterns, strike }, run] = [found, yield* this.runOn(found.patterns, from)];
      upsets.sawSilent(set, run.offset + patterns.length, () => witnessIn(run, strike, patterns.length));
      yield* this.strikeAll(run, strike);
      if (this.fruitful.at(-1) !== run) this.fruitful.push(run);
      patience += FAILURES_AN_UNROLLING;
    }
  }

  release(): void {
    this.striker.release();
  }

  private *run(patterns: Vectors, from?: Checkpoint, profiles?: readonly InputProfile[]): Steps<Run> {
    const run = yield* this.striker.run(patterns, from);
    this.coverage.add(run, profiles);
    return run;
  }

  /** A run that begins with `patterns`, and goes on at random. */
  private runOn(patterns: readonly string[], from?: Checkpoint): Steps<Run> {
    const profiles = this.stimulus.profiles(from?.profiles);
    return this.run(this.stimulus.draw(profiles, Math.max(SHORT_RUN, patterns.length + 1), patterns), from, profiles);
  }

  /** Single bits are struck in every cycle, which costs little more than in one. */
  private *strikeAll(run: Run, cycle: number = this.random.below(run.patterns.count / 4)): Steps<void> {
    const { upsets } = this;
    const cycles = upsets.sets[0].length === 1 ? spreadCycles(run.patterns.count, Infinity) : Int32Array.of(cycle);
    const open = upsets.unsettled;
    yield* this.striker.strike(run, open, cycles);
    if (!open.every((set) => upsets.isOpen(set))) this.fruitful.push(run);
  }
}
