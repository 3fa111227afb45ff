import { finish, type Steps } from "../../support/steps.js";
import { withRoom } from "../arrays.js";
import { Meter } from "../race.js";
import { Clauses, GLUE, LAST_USED } from "./clauses.js";
import { Learner } from "./learner.js";
import { VariableOrder } from "./order.js";
import { NO_CLAUSE, Trail } from "./trail.js";

export type Answer = "sat" | "unsat" | "unknown";

const FEWEST_CONFLICTS_PER_RESTART = 30;
/** Restart when recent clauses are this much worse than the long-run mean. */
const RESTART_MARGIN = 1.1;
const CONFLICTS_PER_REDUCTION = 2000;
const [GLUE_KEPT_FOR_GOOD, GLUE_KEPT_LONGER] = [2, 6];

/**
 * An incremental CDCL solver. A literal is twice a variable's number, plus 1 for its complement.
 * It is steered by counts alone, so the same calls give the same answers and models on every machine.
 */
export class Solver {
  variableCount: number = 0;
  /** Over all calls. */
  conflicts: number = 0;
  /** After "unsat": some of the assumptions that cannot hold together. */
  core: readonly number[] = [];
  private readonly clauses: Clauses = new Clauses();
  private readonly trail: Trail = new Trail(this.clauses);
  private readonly order: VariableOrder = new VariableOrder();
  private readonly learner: Learner = new Learner(this.clauses, this.trail, this.order);
  /** By variable: the low bit of the literal to try first. */
  private phases: Uint8Array = new Uint8Array(0);
  private contradictory: boolean = false;
  private scopeCount: number = 0;
  /** The variables that the running call decides on, until its first decision puts them in the heap. */
  private pendingScope: ArrayLike<number> | undefined = undefined;
  /** Every open variable below this number is in the heap. */
  private ordered: number = 0;
  private recentGlue: number = 0.5;
  private meanGlue: number = 0.5;
  private lastRestart: number = 0;
  private lastReduction: number = 0;
  private reductions: number = 0;

  /** A new variable, as its positive literal. */
  newLiteral(): number {
    if (this.variableCount === this.phases.length) {
      this.phases = withRoom(this.phases, this.variableCount + 1);
      for (const part of [this.clauses, this.trail, this.order, this.learner]) part.reserve(this.phases.length);
    }
    this.phases[this.variableCount] = 1;
    return 2 * this.variableCount++;
  }

  /** Ends the life of the last model. */
  addClause(literals: readonly number[]): void {
    this.leave();
    const { trail } = this;
    const { values } = trail;
    const kept = this.learner.literals;
    let size = 0;
    let satisfied = false;
    // Kept literals are false for a moment, which finds repeats and complements.
    for (let i = 0; i < literals.length && !satisfied; i++) {
      const literal = literals[i];
      satisfied = values[literal] > 0;
      if (values[literal] !== 0) continue;
      values[literal] = -1;
      values[literal ^ 1] = 1;
      kept[size++] = literal;
    }
    for (let i = 0; i < size; i++) values[kept[i]] = values[kept[i] ^ 1] = 0;
    trail.ticks += 5 + literals.length;
    if (satisfied) return;
    if (size > 1) this.clauses.add(kept, size, 0, 0);
    else if (size === 1) trail.assign(kept[0], NO_CLAUSE);
    else this.contradictory = true;
  }

  /** After "sat": whether the model holds `literal`. Outside the scope, neither it nor its complement may hold. */
  holds(literal: number): boolean {
    return this.trail.values[literal] > 0;
  }

  /** Answers "unknown" after `conflictLimit` conflicts. Does not pause. */
  solve(assumptions: readonly number[] = [], conflictLimit: number = Infinity): Answer {
    return finish(this.solving(assumptions, conflictLimit));
  }

  /**
   * `solve` in steps. With a `scope`, only those variables are assigned, and they include the assumptions':
   * "unsat" is as good as ever, and "sat" speaks for the clauses that lie wholly inside the scope.
   */
  *solving(assumptions: readonly number[], conflictLimit: number = Infinity, scope?: ArrayLike<number>): Steps<Answer> {
    this.enter(scope);
    const lastConflict = this.conflicts + conflictLimit;
    for (;;) {
      const answer = this.search(assumptions, lastConflict);
      if (answer) return answer;
      this.trail.ticks -= Meter.STEP;
      yield { task: "solving", done: this.conflicts };
    }
  }

  private enter(scope: ArrayLike<number> | undefined): void {
    const { trail } = this;
    this.leave();
    if (scope || trail.scope !== 0) {
      this.order.clear();
      this.ordered = 0;
    }
    this.core = [];
    this.lastRestart = this.conflicts;
    this.pendingScope = scope;
    trail.scope = scope ? ++this.scopeCount : 0;
    trail.ticks += 50 + (scope?.length ?? 0);
    for (let i = 0; scope && i < scope.length; i++) trail.scopes[scope[i]] = trail.scope;
  }

  /** Gives nothing when a step's worth of work is done, and can then be called again. */
  private search(assumptions: readonly number[], lastConflict: number): Answer | undefined {
    const { trail } = this;
    while (!this.contradictory) {
      if (trail.ticks > Meter.STEP) return undefined;
      const conflict = trail.propagate();
      const level = trail.levelStarts.length;
      if (conflict !== NO_CLAUSE) {
        if (level === 0) this.contradictory = true;
        else this.learn(conflict);
      } else if (this.conflicts > lastConflict) {
        return "unknown";
      } else if (this.conflicts - this.lastReduction > CONFLICTS_PER_REDUCTION + 100 * this.reductions) {
        if (level === 0) this.reduce();
        else this.backtrack(0);
      } else if (level > assumptions.length && this.restartIsDue()) {
        this.lastRestart = this.conflicts;
        this.backtrack(assumptions.length);
      } else {
        const literal = level < assumptions.length ? assumptions[level] : this.decide();
        if (literal < 0) return "sat";
        if (trail.values[literal] < 0) {
          this.core = this.learner.failedAssumptions(literal);
          return "unsat";
        }
        trail.levelStarts.push(trail.size);
        if (trail.values[literal] === 0) trail.assign(literal, NO_CLAUSE);
      }
    }
    return "unsat";
  }

  /** The literal to try next, or -1 if all are assigned. */
  private decide(): number {
    const { order, pendingScope: scope } = this;
    const { values } = this.trail;
    // Variables that are assigned now enter the heap when that is undone.
    if (scope) {
      for (let i = 0; i < scope.length; i++) if (values[2 * scope[i]] === 0) order.insert(scope[i]);
      this.pendingScope = undefined;
    } else if (this.trail.scope === 0) {
      while (this.ordered < this.variableCount) order.insert(this.ordered++);
    }
    while (order.size > 0) {
      const variable = order.pop();
      if (values[2 * variable] === 0) return 2 * variable + this.phases[variable];
    }
    return -1;
  }

  private learn(conflict: number): void {
    const { learner } = this;
    this.backtrack(learner.analyze(conflict, ++this.conflicts));
    const { literals, size, glue } = learner;
    this.trail.assign(literals[0], size > 1 ? this.clauses.add(literals, size, glue, this.conflicts) : NO_CLAUSE);
    this.trail.ticks += 50 + 4 * size;
    this.order.decay();
    this.recentGlue += (glue - this.recentGlue) / Math.min(this.conflicts, 32);
    this.meanGlue += (glue - this.meanGlue) / Math.min(this.conflicts, 8192);
  }

  private restartIsDue(): boolean {
    const waited = this.conflicts - this.lastRestart >= FEWEST_CONFLICTS_PER_RESTART;
    return waited && this.recentGlue > RESTART_MARGIN * this.meanGlue;
  }

  /** Undoes the last call. If that had a scope, the next one fills the heap anew. */
  private leave(): void {
    this.backtrack(0, this.trail.scope === 0);
  }

  private backtrack(level: number, reinsert: boolean = true): void {
    const { trail, phases, order } = this;
    if (trail.levelStarts.length <= level) return;
    for (let at = trail.levelStarts[level]; at < trail.size; at++) {
      const literal = trail.literals[at];
      phases[literal >> 1] = literal & 1;
      if (reinsert) order.insert(literal >> 1);
    }
    trail.backtrack(level);
  }

  /** Forgets the learnt clauses that have not helped lately. Only at level 0, with everything propagated. */
  private reduce(): void {
    const { arena } = this.clauses;
    const period = this.conflicts - this.lastReduction;
    this.clauses.sweep(this.trail.values, (clause) => {
      const [glue, idle] = [arena[clause + GLUE], this.conflicts - arena[clause + LAST_USED]];
      return glue <= GLUE_KEPT_FOR_GOOD || idle < (glue <= GLUE_KEPT_LONGER ? 4 * period : period / 2);
    });
    this.lastReduction = this.conflicts;
    this.reductions++;
  }
}
