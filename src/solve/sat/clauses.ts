import { withRoom } from "../arrays.js";

/** A clause is a place in the arena: these three fields, then its literals. The first two literals are watched. */
export const SIZE = 0;
/** How many decision levels a learnt clause spans; 0 for a given clause. */
export const GLUE = 1;
/** The number of the last conflict that the clause took part in. */
export const LAST_USED = 2;
export const LITERALS = 3;

/** For each literal, `lists` holds where its watches start in the pool, where they end, and where their room ends. */
export const LIST_FIELDS = 3;

/** Clauses and their watch lists, in three flat arrays. */
export class Clauses {
  arena: Int32Array = new Int32Array(16);
  end: number = 0;
  /** A watch is two entries: another literal of the clause, and the clause (complemented if it has only those two). */
  pool: Int32Array = new Int32Array(16);
  lists: Int32Array = new Int32Array(0);
  private poolEnd: number = 0;

  reserve(variables: number): void {
    this.lists = withRoom(this.lists, 2 * LIST_FIELDS * variables);
  }

  /** Adds the first `size` of `literals`, at least two. */
  add(literals: ArrayLike<number>, size: number, glue: number, now: number): number {
    const clause = this.end;
    this.end += LITERALS + size;
    if (this.end > this.arena.length) this.arena = withRoom(this.arena, this.end);
    const { arena } = this;
    arena[clause + SIZE] = size;
    arena[clause + GLUE] = glue;
    arena[clause + LAST_USED] = now;
    for (let i = 0; i < size; i++) arena[clause + LITERALS + i] = literals[i];
    this.attach(clause);
    return clause;
  }

  /** May replace `pool`, but moves no list other than that of `literal`. */
  watch(literal: number, blocker: number, clause: number): void {
    const { lists } = this;
    const list = LIST_FIELDS * literal;
    if (lists[list + 1] === lists[list + 2]) this.moveToLargerRoom(list);
    const at = lists[list + 1];
    this.pool[at] = blocker;
    this.pool[at + 1] = clause;
    lists[list + 1] = at + 2;
  }

  /** Drops what `keep` refuses and what `values` satisfy, and strips false literals. Every clause may move. */
  sweep(values: Int8Array, keep: (clause: number) => boolean): void {
    const { arena, lists, end } = this;
    for (let list = 0; list < lists.length; list += LIST_FIELDS) lists[list + 1] = lists[list];
    this.end = 0;
    for (let clause = 0, next: number; clause < end; clause = next) {
      next = clause + LITERALS + arena[clause + SIZE];
      let kept = keep(clause);
      for (let at = clause + LITERALS; kept && at < next; at++) kept = values[arena[at]] <= 0;
      if (!kept) continue;
      const moved = this.end;
      arena[moved + GLUE] = arena[clause + GLUE];
      arena[moved + LAST_USED] = arena[clause + LAST_USED];
      this.end += LITERALS;
      for (let at = clause + LITERALS; at < next; at++) if (values[arena[at]] === 0) arena[this.end++] = arena[at];
      arena[moved + SIZE] = this.end - moved - LITERALS;
      this.attach(moved);
    }
  }

  private attach(clause: number): void {
    const { arena } = this;
    const entry = arena[clause + SIZE] === 2 ? ~clause : clause;
    this.watch(arena[clause + LITERALS], arena[clause + LITERALS + 1], entry);
    this.watch(arena[clause + LITERALS + 1], arena[clause + LITERALS], entry);
  }

  private moveToLargerRoom(list: number): void {
    const { lists } = this;
    const start = lists[list];
    const length = lists[list + 1] - start;
    const moved = this.poolEnd;
    this.poolEnd += Math.max(8, 2 * length);
    if (this.poolEnd > this.pool.length) this.pool = withRoom(this.pool, this.poolEnd);
    const { pool } = this;
    for (let i = 0; i < length; i++) pool[moved + i] = pool[start + i];
    lists[list] = moved;
    lists[list + 1] = moved + length;
    lists[list + 2] = this.poolEnd;
  }
}
