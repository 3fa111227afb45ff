import { withRoom } from "../arrays.js";
import { type Clauses, LIST_FIELDS, LITERALS, SIZE } from "./clauses.js";

export const NO_CLAUSE = -1;

/** The current assignment in the order made, and unit propagation. */
export class Trail {
  /** By literal: 1 true, -1 false, 0 open. */
  values: Int8Array = new Int8Array(0);
  levels: Int32Array = new Int32Array(0);
  /** By variable: the clause that implied it. Not kept up for level 0. */
  reasons: Int32Array = new Int32Array(0);
  literals: Int32Array = new Int32Array(0);
  size: number = 0;
  /** Where each decision level begins in `literals`. */
  readonly levelStarts: number[] = [];
  /** While `scope` is not 0, nothing above level 0 is implied for a variable whose entry here is another number. */
  scopes: Int32Array = new Int32Array(0);
  scope: number = 0;
  /** Watches visited since the solver last reset this: a measure of time that is the same on every machine. */
  ticks: number = 0;
  private propagated: number = 0;

  constructor(private readonly clauses: Clauses) {}

  reserve(variables: number): void {
    this.values = withRoom(this.values, 2 * variables);
    this.levels = withRoom(this.levels, variables);
    this.reasons = withRoom(this.reasons, variables);
    this.literals = withRoom(this.literals, variables);
    this.scopes = withRoom(this.scopes, variables);
  }

  assign(literal: number, reason: number): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.levelStarts.length;
    this.reasons[literal >> 1] = reason;
    this.literals[this.size++] = literal;
  }

  /** Undoes every level above `level`, which must be below the current one. */
  backtrack(level: number): void {
    const { values, literals, levelStarts } = this;
    const start = levelStarts[level];
    for (let at = start; at < this.size; at++) values[literals[at]] = values[literals[at] ^ 1] = 0;
    this.size = this.propagated = start;
    while (levelStarts.length > level) levelStarts.pop();
  }

  /** Assigns all that the clauses imply. Returns a clause that is false, or `NO_CLAUSE`. */
  propagate(): number {
    const { clauses, values, literals, scopes } = this;
    const { arena, lists } = clauses;
    const scope = this.levelStarts.length === 0 ? 0 : this.scope;
    let { pool } = clauses;
    let conflict = NO_CLAUSE;
    while (conflict === NO_CLAUSE && this.propagated < this.size) {
      const falsified = literals[this.propagated++] ^ 1;
      const end = lists[LIST_FIELDS * falsified + 1];
      let read = lists[LIST_FIELDS * falsified];
      let write = read;
      this.ticks += 2 + ((end - read) >> 1);
      while (read < end) {
        const blocker = pool[read++];
        const clause = pool[read++];
        pool[write++] = blocker;
        pool[write++] = clause;
        const blockerValue = values[blocker];
        if (blockerValue > 0 || (scope !== 0 && blockerValue === 0 && scopes[blocker >> 1] !== scope)) continue;
        if (clause < 0) {
          if (blockerValue === 0) {
            this.assign(blocker, ~clause);
            continue;
          }
          conflict = ~clause;
          break;
        }
        const first = clause + LITERALS;
        const other = arena[first] ^ arena[first + 1] ^ falsified;
        const otherValue = values[other];
        pool[write - 2] = other;
        if (otherValue > 0 || (scope !== 0 && otherValue === 0 && scopes[other >> 1] !== scope)) continue;
        const last = first + arena[clause + SIZE];
        let at = first + 2;
        while (at < last && values[arena[at]] < 0) at++;
        if (at < last) {
          const replacement = arena[at];
          arena[first] = other;
          arena[first + 1] = replacement;
          arena[at] = falsified;
          clauses.watch(replacement, other, clause);
          pool = clauses.pool;
          write -= 2;
        } else if (otherValue === 0) {
          this.assign(other, clause);
        } else {
          conflict = clause;
          break;
        }
      }
      while (read < end) pool[write++] = pool[read++];
      lists[LIST_FIELDS * falsified + 1] = write;
    }
    return conflict;
  }
}
