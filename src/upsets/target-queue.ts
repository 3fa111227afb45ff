import { splitIndex } from "../circuit/buses.js";
import type { Circuit } from "../circuit/circuit.js";
import { addTo } from "../support/multimap.js";
import type { UpsetList } from "./upset-list.js";

/** Takes the unsettled sets in turn. The bits of a register tend to share their fate, so it stays with one while that pays. */
export class TargetQueue {
  /** By register, its sets; the next to try is the last. */
  private queues: number[][];
  private last?: number;

  constructor(
    { flipflops }: Circuit,
    private readonly upsets: UpsetList,
  ) {
    const byRegister = new Map<string, number[]>();
    for (const set of upsets.unsettled.reverse()) {
      const register = splitIndex(flipflops[upsets.sets[set][0]]).base;
      addTo(byRegister, register, set);
    }
    this.queues = [...byRegister.values()].reverse();
  }

  /** How many registers still have an unsettled set. */
  get length(): number {
    this.queues = this.queues
      .map((sets) => sets.filter((set) => this.upsets.isOpen(set)))
      .filter(({ length }) => length > 0);
    return this.queues.length;
  }

  /** Nothing once all are settled. */
  next(): number | undefined {
    const { upsets, last } = this;
    if (last !== undefined && upsets.isOpen(last)) {
      const failed = this.queues.shift() as number[];
      this.queues.push([last, ...failed.slice(0, -1)]);
    }
    for (const { queues } = this; queues.length > 0; queues.shift()) {
      const [sets] = queues;
      while (sets.length > 0 && !upsets.isOpen(sets[sets.length - 1])) sets.pop();
      if (sets.length > 0) return (this.last = sets[sets.length - 1]);
    }
    return (this.last = undefined);
  }
}
