import { withRoom } from "../arrays.js";
import { type Clauses, GLUE, LAST_USED, LITERALS, SIZE } from "./clauses.js";
import type { VariableOrder } from "./order.js";
import { NO_CLAUSE, type Trail } from "./trail.js";

const UNSEEN = 0;
/** In the clause being learnt, or implied by it. */
const SEEN = 1;
const NOT_IMPLIED = 2;
/** Bounds the recursion of `isImplied`, whatever the problem. */
const DEEPEST_MINIMIZATION = 200;

/** Conflict analysis. After `analyze`, the clause is the first `size` of `literals`, with the one it asserts first. */
export class Learner {
  literals: Int32Array = new Int32Array(0);
  size: number = 0;
  glue: number = 0;
  private marks: Uint8Array = new Uint8Array(0);
  private marked: Int32Array = new Int32Array(0);
  private markedCount: number = 0;
  /** By decision level: `stamp` if the clause at hand has a literal there. */
  private levelStamps: Int32Array = new Int32Array(0);
  private stamp: number = 0;

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly order: VariableOrder,
  ) {}

  reserve(variables: number): void {
    this.literals = withRoom(this.literals, variables);
    this.marks = withRoom(this.marks, variables);
    this.marked = withRoom(this.marked, variables);
  }

  /** Resolves back to the first unique implication point. Returns the level at which the new clause asserts. */
  analyze(conflict: number, now: number): number {
    const { trail, marks, literals } = this;
    const { arena } = this.clauses;
    const { levels } = trail;
    const level = trail.levelStarts.length;
    this.levelStamps = withRoom(this.levelStamps, level + 1);
    this.size = 1;
    for (let clause = conflict, open = 0, at = trail.size; ;) {
      const first = clause + LITERALS;
      const last = first + arena[clause + SIZE];
      arena[clause + LAST_USED] = now;
      if (arena[clause + GLUE] > 2)
        arena[clause + GLUE] = Math.min(arena[clause + GLUE], this.stampLevels(arena, first, last));
      for (let i = first; i < last; i++) {
        const variable = arena[i] >> 1;
        if (marks[variable] !== UNSEEN || levels[variable] === 0) continue;
        this.mark(variable, SEEN);
        this.order.bump(variable);
        if (levels[variable] === level) open++;
        else literals[this.size++] = arena[i];
      }
      do at--;
      while (marks[trail.literals[at] >> 1] === UNSEEN);
      literals[0] = trail.literals[at] ^ 1;
      if (--open === 0) break;
      clause = trail.reasons[literals[0] >> 1];
    }
    this.minimize();
    this.unmark();
    return this.raiseSecondWatch();
  }

  /** The decisions that made the assumption `failed` false, and `failed` itself. */
  failedAssumptions(failed: number): number[] {
    const { trail, marks } = this;
    const { arena } = this.clauses;
    const core = [failed];
    if (trail.levels[failed >> 1] === 0) return core;
    this.mark(failed >> 1, SEEN);
    for (let at = trail.size - 1; at >= trail.levelStarts[0]; at--) {
      const literal = trail.literals[at];
      if (marks[literal >> 1] === UNSEEN) continue;
      const reason = trail.reasons[literal >> 1];
      if (reason === NO_CLAUSE) core.push(literal);
      else
        for (let i = reason + LITERALS, last = i + arena[reason + SIZE]; i < last; i++)
          if (marks[arena[i] >> 1] === UNSEEN) this.mark(arena[i] >> 1, SEEN);
    }
    this.unmark();
    return core;
  }

  private minimize(): void {
    const { literals, size } = this;
    this.glue = this.stampLevels(literals, 0, size);
    this.size = 1;
    for (let i = 1; i < size; i++) if (!this.isImplied(literals[i] >> 1, 0)) literals[this.size++] = literals[i];
  }

  /** Whether the other literals of the clause imply this variable's value. */
  private isImplied(variable: number, depth: number): boolean {
    const { marks } = this;
    const { levels, reasons } = this.trail;
    const { arena } = this.clauses;
    const reason = reasons[variable];
    if (reason === NO_CLAUSE || depth > DEEPEST_MINIMIZATION || this.levelStamps[levels[variable]] !== this.stamp)
      return false;
    for (let i = reason + LITERALS, last = i + arena[reason + SIZE]; i < last; i++) {
      const cause = arena[i] >> 1;
      if (cause === variable || marks[cause] === SEEN || levels[cause] === 0) continue;
      if (marks[cause] === NOT_IMPLIED) return false;
      const implied = this.isImplied(cause, depth + 1);
      this.mark(cause, implied ? SEEN : NOT_IMPLIED);
      if (!implied) return false;
    }
    return true;
  }

  /** Puts the literal of the highest level second, and returns that level. */
  private raiseSecondWatch(): number {
    const { literals } = this;
    const { levels } = this.trail;
    for (let i = 2; i < this.size; i++) {
      const literal = literals[i];
      if (levels[literal >> 1] <= levels[literals[1] >> 1]) continue;
      literals[i] = literals[1];
      literals[1] = literal;
    }
    return this.size === 1 ? 0 : levels[literals[1] >> 1];
  }

  /** Stamps the levels of the given literals, and counts them. */
  private stampLevels(literals: Int32Array, first: number, last: number): number {
    const { levelStamps } = this;
    const { levels } = this.trail;
    const stamp = (this.stamp = (this.stamp + 1) | 0);
    let count = 0;
    for (let i = first; i < last; i++) {
      const level = levels[literals[i] >> 1];
      if (levelStamps[level] !== stamp) count++;
      levelStamps[level] = stamp;
    }
    return count;
  }

  private mark(variable: number, mark: number): void {
    this.marks[variable] = mark;
    this.marked[this.markedCount++] = variable;
  }

  private unmark(): void {
    while (this.markedCount > 0) this.marks[this.marked[--this.markedCount]] = UNSEEN;
  }
}
