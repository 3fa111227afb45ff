import { forRange, int, intAt, type IntCell } from "./statements.js";
import type { Int } from "./values.js";

/** A list of words in a kernel's memory. It begins empty, and its length lives in a local. */
export class WordList {
  readonly end: IntCell;

  constructor(readonly start: Int) {
    this.end = int(start);
  }

  push(value: Int): void {
    intAt(this.end).set(value);
    this.end.add(4);
  }

  pop(): Int {
    this.end.add(-4);
    return int(intAt(this.end));
  }

  forEach(body: (value: Int) => void): void {
    forRange(this.start, this.end, 4, (at) => body(int(intAt(at))));
  }

  /** Goes through the list as `forEach` does, and keeps only what `body` pushes again. */
  filter(body: (value: Int) => void): void {
    const end = int(this.end);
    this.end.set(this.start);
    forRange(this.start, end, 4, (at) => body(int(intAt(at))));
  }
}
