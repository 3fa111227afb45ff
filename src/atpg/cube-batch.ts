import { laneText } from "../solve/words.js";
import type { Random } from "../support/random.js";
import type { TestCube } from "./stuck-search.js";

/** Up to 32 patterns in the making. Test cubes that do not contradict each other share one. */
export class CubeBatch {
  /** By literal of a cube: the patterns that hold it, a bit each. */
  private readonly holding: Int32Array;
  private count: number = 0;

  constructor(inputCount: number) {
    this.holding = new Int32Array(2 * inputCount);
  }

  get full(): boolean {
    return this.count === 32;
  }

  /** Puts the cube into the first pattern that can take it. The batch must not be full. */
  add(cube: TestCube): void {
    const { holding } = this;
    const free = ~cube.reduce((clashes, literal) => clashes | holding[literal ^ 1], 0);
    const pattern = free & -free;
    for (const literal of cube) holding[literal] |= pattern;
    this.count = Math.max(this.count, 32 - Math.clz32(pattern));
  }

  /** Empties the batch. Inputs that no cube cares about are random, so as to catch other faults. */
  take(random: Random): string[] {
    const { holding } = this;
    const words = Array.from(
      { length: holding.length / 2 },
      (_, i) => holding[2 * i] | (random.word() & ~holding[2 * i + 1]),
    );
    const patterns = Array.from({ length: this.count }, (_, lane) => laneText(words, lane));
    holding.fill(0);
    this.count = 0;
    return patterns;
  }
}
