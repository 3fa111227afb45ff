import { laneMask } from "../../simulate/frames.js";
import { LANE_WORDS } from "../../simulate/wasm/values.js";
import { lowestBit } from "../../support/bits.js";
import { FLAGGED, LATENT, MASKED, type Outcome, type RunsBuilder, shownIn, SILENT, UNKNOWN } from "../outcome.js";
import type { Machine } from "./machine.js";
import type { Population } from "./population.js";

/** What one cycle makes of an upset of one bit, in each cycle of a block. */
export class Screening {
  private readonly live: Int32Array;
  private readonly wrong: Int32Array;
  private readonly alarmed: Int32Array;
  private readonly spread: Int32Array;
  private readonly kept: Int32Array;

  constructor(
    private readonly machine: Machine,
    private readonly grace: number,
  ) {
    const names = ["live", "wrong", "alarmed", "spread", "kept"] as const;
    [this.live, this.wrong, this.alarmed, this.spread, this.kept] = names.map((name) => machine.words(name));
  }

  /** For the cycles of the block from `from` up to `to`. */
  run(bit: number, from: number, to: number): void {
    for (let word = 0; word < LANE_WORDS; word++) this.live[word] = laneMask(to, word) & ~laneMask(from, word);
    this.machine.arena.call.screen(this.machine.nodeOf(bit));
  }

  /** The first of those cycles from `from` on in which the upset does anything but stay where it is; or -1. */
  nextEvent(from: number): number {
    for (let word = from >> 5, mask = -1 << from; word < LANE_WORDS; word++, mask = -1) {
      const acting = this.wrong[word] | this.alarmed[word] | this.spread[word] | ~this.kept[word];
      if (acting & mask & this.live[word]) return 32 * word + lowestBit(acting & mask & this.live[word]);
    }
    return -1;
  }

  /** Of an event in cycle `lane` of the block that begins at `first`. Unknown if it must be followed. */
  outcome(first: number, lane: number): Outcome {
    const [word, mask] = [lane >> 5, 1 << lane];
    if (this.alarmed[word] & mask) return shownIn(first + lane, FLAGGED);
    if (this.wrong[word] & mask) return this.grace === 0 ? shownIn(first + lane, SILENT) : UNKNOWN;
    return this.spread[word] & mask ? UNKNOWN : MASKED;
  }
}

/**
 * Single upsets of one bit, in each of some cycles. An upset that only sits in its bit is the same faulty circuit as one
 * a cycle later, so all that wait for the bit's next event share its outcome, and need no simulation until then.
 */
export class Series {
  /** How many strikes have met their event. */
  private done: number = 0;
  /** For each event: `done` after it, and the id of its outcome. */
  private readonly events: number[] = [];

  /** `cycles` count from 0, and ascend. */
  constructor(
    private readonly bit: number,
    private readonly cycles: Int32Array,
  ) {}

  /** The cycle of the first strike that has met no event. */
  get waitingSince(): number {
    return this.done < this.cycles.length ? this.cycles[this.done] : Infinity;
  }

  advance(screening: Screening, population: Population, first: number, length: number): void {
    const { bit, cycles } = this;
    screening.run(bit, Math.max(0, this.waitingSince - first), length);
    while (this.waitingSince < first + length) {
      const lane = screening.nextEvent(Math.max(0, cycles[this.done] - first));
      if (lane < 0) return;
      const outcome = screening.outcome(first, lane);
      let { done } = this;
      while (done < cycles.length && cycles[done] <= first + lane) done++;
      this.done = done;
      this.events.push(done, outcome === UNKNOWN ? population.add([first + lane, bit]) : population.settled(outcome));
    }
  }

  /** `flipflops` tells the circuit's own bits from the switches, once the last cycle has been reached. */
  report(population: Population, into: RunsBuilder, flipflops?: number): void {
    const { events } = this;
    for (let at = 0; at < events.length; at += 2)
      into.add(events[at] - (at === 0 ? 0 : events[at - 2]), population.outcomeOf(events[at + 1]));
    into.add(
      this.cycles.length - this.done,
      flipflops === undefined ? UNKNOWN : this.bit < flipflops ? LATENT : MASKED,
    );
  }
}
