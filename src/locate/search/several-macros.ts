import type { Steps } from "../../support/steps.js";
import type { Edits, Scope } from "../edits.js";
import { beamSearch, shrink } from "./beam.js";
import { exhaustRows } from "./exhaustive.js";
import { costOfPairs, exhaustPairs } from "./pairs.js";
import type { Sample } from "./trial.js";

const ROWS_ONLY: Scope = { rows: true, wires: false };
/** The complete searches get about as much time as a beam of that width. */
const TRIES_PER_WIDTH = 300;

/**
 * Searches for two or more edits, once no single edit is left. It remembers the sizes that it has ruled out,
 * which stay ruled out as the sample grows.
 */
export class SeveralMacros {
  private rowsAtLeast: number = 2;
  private pairsRuledOut: boolean = false;

  constructor(private readonly scope: Scope) {}

  /** No explanation has fewer edits. */
  get atLeast(): number {
    return !this.scope.wires ? this.rowsAtLeast : this.pairsRuledOut ? 3 : 2;
  }

  /** At most `room` edits that fit the sample, found with work in proportion to `width`. */
  *find(sample: Sample, room: number, width: number): Steps<Edits | undefined> {
    const edits =
      (yield* this.withWires(sample, room, width)) ??
      // Tying a net off can hide many wrong rows at once, and lead the beam above astray.
      (yield* this.withRowsOnly(sample, room, width));
    return edits && (yield* shrink(sample, edits, this.scope));
  }

  private *withWires(sample: Sample, room: number, width: number): Steps<Edits | undefined> {
    const { scope } = this;
    if (!scope.wires) return undefined;
    const edits = yield* beamSearch(sample, { scope, width, mostEdits: room });
    if (edits || this.pairsRuledOut || costOfPairs(sample) > TRIES_PER_WIDTH * width) return edits;
    const pair = yield* exhaustPairs(sample, scope);
    this.pairsRuledOut = !pair;
    return pair;
  }

  private *withRowsOnly(sample: Sample, room: number, width: number): Steps<Edits | undefined> {
    if (!this.scope.rows || this.rowsAtLeast > room) return undefined;
    let edits = yield* beamSearch(sample, { scope: ROWS_ONLY, width, mostEdits: room });
    for (const allowance = { tries: TRIES_PER_WIDTH * width }; !edits && this.rowsAtLeast <= room;) {
      edits = yield* exhaustRows(sample, this.rowsAtLeast, allowance);
      if (allowance.tries < 0) break;
      if (!edits) this.rowsAtLeast++;
    }
    return edits;
  }
}
