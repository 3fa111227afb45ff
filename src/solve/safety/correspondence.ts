import { Random } from "../../support/random.js";
import type { Steps } from "../../support/steps.js";
import { Aig, imageOf, TRUE } from "../aig.js";
import { AigSolver } from "../aig-solver.js";
import { Meter } from "../race.js";
import { Classes } from "../sweep/classes.js";
import { copyMerging } from "../sweep/merge.js";
import { Runs } from "./runs.js";
import { initialLiterals, sourceImages, type System } from "./system.js";

const [FIRST_RUNS, FIRST_CYCLES] = [4, 32];
/** A model's state is followed for as long as that splits classes, and then this many cycles more. */
const IDLE_CYCLES = 1;

/** Signal correspondence (van Eijk): the largest set of equalities between nodes that holds by induction. */
class Correspondence {
  readonly classes: Classes;
  private readonly random: Random = new Random();
  private readonly meter: Meter = new Meter();
  private readonly runs: Runs;

  constructor(
    private readonly system: System,
    private readonly conflictLimit: number,
  ) {
    this.runs = new Runs(system, this.random);
    this.runs.restart();
    this.runs.drawInputs();
    this.runs.cycle();
    this.classes = new Classes(new Uint8Array(system.aig.size).fill(1), this.runs.values);
  }

  *simulate(): Steps<void> {
    for (let run = 0; run < FIRST_RUNS; run++) {
      this.runs.restart();
      for (let cycle = 0; cycle < FIRST_CYCLES << run; cycle++) {
        this.runs.drawInputs();
        this.refine();
        if (this.meter.add(2 * this.runs.work)) yield { task: "simulating", done: run, total: FIRST_RUNS };
      }
    }
  }

  /** Keeps the equalities that hold in the first cycle. */
  *checkStart(): Steps<void> {
    const solver = new AigSolver(new Aig());
    const state = initialLiterals(solver.aig, this.system);
    yield* this.checkCycle(solver, state, () => this.load(solver, this.runs.state, state));
  }

  /** Assumes all equalities in one cycle, and keeps those that then hold in the next. */
  *checkStep(): Steps<void> {
    const { system, classes, runs } = this;
    const [source, aig] = [system.aig, new Aig()];
    const solver = new AigSolver(aig);
    const [inputs, free] = [aig.inputs(system.inputs.length), aig.inputs(system.latches.length)];
    const images = sourceImages(system, inputs, free);
    for (let node = 1; node < source.size; node++) {
      const own = source.isGate(node) ? aig.copyGate(source, node, images) : images[node];
      images[node] = own;
      const leader = (images[node] = imageOf(images, classes.candidate(node)));
      if (own === leader) continue;
      solver.addClause([own, leader ^ 1]);
      solver.addClause([own ^ 1, leader]);
    }
    solver.addClause([imageOf(images, system.invariant ?? TRUE)]);
    const next = system.latches.map((latch) => imageOf(images, latch.next));
    yield* this.checkCycle(solver, next, () => {
      this.load(solver, runs.state, free);
      this.load(solver, runs.inputs, inputs);
      runs.cycle();
    });
  }

  /** `loadState` puts the runs in the state of the solver's model. */
  private *checkCycle(solver: AigSolver, state: readonly number[], loadState: () => void): Steps<void> {
    const { system, classes, runs, conflictLimit } = this;
    const inputs = solver.aig.inputs(system.inputs.length);
    const onModel = (): Steps<boolean> => {
      loadState();
      this.load(solver, runs.inputs, inputs);
      return this.follow();
    };
    const images = sourceImages(system, inputs, state);
    yield* copyMerging({ source: system.aig, classes, solver, images, conflictLimit: () => conflictLimit, onModel });
  }

  /** Whatever follows from a model's state also keeps every equality that holds by induction. */
  private *follow(): Steps<boolean> {
    for (let idle = 0; idle <= IDLE_CYCLES; this.runs.drawInputs()) {
      idle = this.refine() ? 0 : idle + 1;
      if (this.meter.add(2 * this.runs.work)) yield { task: "simulating", done: this.classes.changes };
    }
    return false;
  }

  private load(solver: AigSolver, words: Int32Array, literals: readonly number[]): void {
    for (let i = 0; i < words.length; i++) {
      const literal = literals[i];
      words[i] = literal < 2 || solver.assigns(literal) ? -solver.value(literal) : this.random.word();
    }
  }

  /** Simulates a cycle, and tells whether it split a class. */
  private refine(): boolean {
    const before = this.classes.changes;
    this.runs.cycle();
    this.classes.refine(this.runs.values);
    return this.classes.changes > before;
  }
}

/** Classes of nodes that are equal in every reachable state. An equality that needs more conflicts is dropped. */
export function* correspondingSignals(system: System, conflictLimit: number): Steps<Classes> {
  const search = new Correspondence(system, conflictLimit);
  const { classes } = search;
  yield* search.simulate();
  yield* search.checkStart();
  for (let changes = -1, round = 0; changes < classes.changes; round++) {
    changes = classes.changes;
    yield* search.checkStep();
    yield { task: "matching signals", done: round };
  }
  return classes;
}
