import type { Steps } from "../../support/steps.js";
import { imageOf, TRUE } from "../aig.js";
import { AigSolver } from "../aig-solver.js";
import type { System } from "./system.js";

/** A set of states: literals of latches, ascending. */
export type Cube = readonly number[];

/** Each question leaves a spent clause behind, so a solver is replaced after this many. */
const QUESTIONS_PER_SOLVER = 400;

function contains(cube: Cube, part: Cube): boolean {
  let found = 0;
  for (let i = 0; i < cube.length && cube[i] <= part[found]; i++) if (cube[i] === part[found]) found++;
  return found === part.length;
}

/**
 * Frame k holds every state that can be reached within k cycles; frame 0 is the initial states. A frame is all
 * states but the cubes blocked at its level or a higher one.
 */
export class Frames {
  /** By level. */
  readonly blocked: Set<Cube>[] = [new Set()];
  private readonly solvers: ({ solver: AigSolver; questions: number } | undefined)[] = [];
  /** Inputs that switch on the clause of one question each. */
  private readonly switches: number[] = [];
  /** By node of a latch. */
  private readonly next: Int32Array;
  /** The literals that are false in every initial state. */
  private readonly notInitial: Set<number> = new Set();

  constructor(private readonly system: System) {
    this.next = new Int32Array(system.aig.size);
    for (const { state, next, initial } of system.latches) {
      this.next[state >> 1] = next;
      if (initial !== "x") this.notInitial.add(state ^ Number(initial));
    }
  }

  get top(): number {
    return this.blocked.length - 1;
  }

  holdsInitialState(cube: Cube): boolean {
    return !cube.some((literal) => this.notInitial.has(literal));
  }

  /** The literals that are true a cycle before the state is in `cube`. */
  before(cube: Cube): number[] {
    return cube.map((literal) => imageOf(this.next, literal));
  }

  isBlocked(cube: Cube, level: number): boolean {
    for (; level <= this.top; level++) for (const other of this.blocked[level]) if (contains(cube, other)) return true;
    return false;
  }

  /** `from` is the first level that does not have the cube yet. */
  block(cube: Cube, level: number, from: number = 1): void {
    const clause = cube.map((literal) => literal ^ 1);
    for (let below = from; below <= level; below++) this.solvers[below]?.solver.addClause(clause);
    for (let below = 1; below <= level; below++)
      for (const other of this.blocked[below]) if (contains(other, cube)) this.blocked[below].delete(other);
    this.blocked[level].add(cube);
  }

  /** The solver that last answered for this level; it holds the model. */
  solverAt(level: number): AigSolver {
    return (this.solvers[level] ??= { solver: this.newSolver(level), questions: 0 }).solver;
  }

  /**
   * Whether no state of frame `level` outside `cube` leads into it. If so, gives a cube that contains it, has no
   * initial state, and is as unreachable; if not, the model shows a way in.
   */
  *excludes(level: number, cube: Cube): Steps<Cube | undefined> {
    if (this.solvers[level]?.questions === QUESTIONS_PER_SOLVER) {
      this.solvers[level] = undefined;
      yield { task: "searching for an invariant", done: this.top };
    }
    const solver = this.solverAt(level);
    const question = (this.solvers[level] as { questions: number }).questions++;
    const outside = (this.switches[question] ??= this.system.aig.input());
    if (question > 0) solver.addClause([this.switches[question - 1] ^ 1]);
    solver.addClause([outside ^ 1, ...cube.map((literal) => literal ^ 1)]);
    const before = this.before(cube);
    if ((yield* solver.solving([outside, ...before])) === "sat") return undefined;
    const core = new Set(solver.core);
    const needed = cube.filter((_, i) => core.has(before[i]));
    if (!this.holdsInitialState(needed)) return needed;
    const apart = cube.find((literal) => this.notInitial.has(literal));
    return cube.filter((literal, i) => core.has(before[i]) || literal === apart);
  }

  private newSolver(level: number): AigSolver {
    const solver = new AigSolver(this.system.aig);
    solver.addClause([this.system.invariant ?? TRUE]);
    if (level === 0) for (const literal of this.notInitial) solver.addClause([literal ^ 1]);
    else
      for (const cubes of this.blocked.slice(level))
        for (const cube of cubes) solver.addClause(cube.map((literal) => literal ^ 1));
    return solver;
  }
}
