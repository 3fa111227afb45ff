import type { Syndrome } from "../experiment.js";

interface Part {
  readonly parent: number;
  readonly syndrome: Int32Array;
  readonly label: number;
}

/** A syndrome with the outputs merged: which patterns fail. */
export function passFailOf(syndrome: Syndrome, outputs: number): Syndrome {
  const merged: number[] = [];
  for (let at = 0; at < syndrome.length; at += 2) {
    const key = syndrome[at] - (syndrome[at] % outputs);
    if (merged[merged.length - 2] === key) merged[merged.length - 1] |= syndrome[at + 1];
    else merged.push(key, syndrome[at + 1]);
  }
  return merged;
}

/** Faults in classes of equal syndromes, refined block by block. Syndromes are compared whole, never by a hash alone. */
export class Partition {
  /** By fault: its class. */
  labels: Int32Array;
  private sizes: Int32Array;
  private next: Int32Array;
  private count: number = 0;
  private readonly parts: Map<number, Part[]> = new Map();

  constructor(faults: number) {
    this.labels = new Int32Array(faults);
    this.next = new Int32Array(faults);
    this.sizes = Int32Array.of(faults);
  }

  /** Every fault is noted once in each block. */
  note(place: number, syndrome: Syndrome): void {
    const parent = this.labels[place];
    this.next[place] = this.sizes[parent] === 1 ? this.count++ : this.labelOf(parent, syndrome);
  }

  endBlock(): void {
    [this.labels, this.next] = [this.next, this.labels];
    this.sizes = new Int32Array(this.count);
    for (const label of this.labels) this.sizes[label]++;
    this.count = 0;
    this.parts.clear();
  }

  private labelOf(parent: number, syndrome: Syndrome): number {
    let hash = parent;
    for (let at = 0; at < syndrome.length; at++) hash = Math.imul((hash ^ (hash >>> 15)) + syndrome[at], 0x9e3779b1);
    const parts = this.parts.get(hash) ?? [];
    const same = (part: Part): boolean =>
      part.parent === parent &&
      part.syndrome.length === syndrome.length &&
      part.syndrome.every((value, at) => value === syndrome[at]);
    const known = parts.find(same);
    if (known) return known.label;
    this.parts.set(hash, [...parts, { parent, syndrome: Int32Array.from(syndrome), label: this.count }]);
    return this.count++;
  }
}

export const pairsWithin = (groups: readonly (readonly unknown[])[]): number =>
  groups.reduce((sum, { length }) => sum + (length * (length - 1)) / 2, 0);
