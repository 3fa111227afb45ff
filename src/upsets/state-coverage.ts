// The moments from which to search on: those at which some register had a value that few runs give it.
import { busesOf } from "../circuit/buses.js";
import type { Circuit } from "../circuit/circuit.js";
import { faninCone, fanoutCone, nextStateNets } from "../circuit/netlist.js";
import { wordMask } from "../circuit/vectors.js";
import { lowestBit } from "../support/bits.js";
import type { Random } from "../support/random.js";
import type { InputProfile } from "./stimulus.js";
import { type Moment, type Run, stateWord } from "./striker.js";

/** A wider register is watched in parts. */
const BITS_OF_A_PART = 4;
const WIDEST_CONTROL = 8;
/** A test this long is of little use, so nothing later is built on. */
const LATEST_CYCLE = 20_000;

export interface Checkpoint extends Moment {
  /** Those of the inputs that led there. */
  readonly profiles?: readonly InputProfile[];
}

/** One value of one part of a register, and a moment at which a run had it. */
interface Bin {
  checkpoint: Checkpoint;
  /** How often it was seen or chosen. */
  uses: number;
}

const weightOf = ({ uses }: Bin): number => 1 / (uses * uses);

export class StateCoverage {
  private readonly registers: readonly (readonly number[])[];
  private readonly parts: readonly (readonly number[])[];
  /** By part and value. */
  private readonly bins: Map<number, Bin> = new Map();

  constructor(
    private readonly circuit: Circuit,
    private readonly random: Random,
  ) {
    this.registers = busesOf(circuit.flipflops).map(({ places }) => places.toReversed());
    this.parts = this.registers.flatMap((places) =>
      Array.from({ length: Math.ceil(places.length / BITS_OF_A_PART) }, (_, i) =>
        places.slice(i * BITS_OF_A_PART, (i + 1) * BITS_OF_A_PART),
      ),
    );
  }

  add(run: Run, profiles?: readonly InputProfile[]): void {
    const length = Math.min(run.patterns.count, LATEST_CYCLE - run.offset);
    this.parts.forEach((bits, part) => {
      const seen = new Set<number>();
      for (let word = 0; 32 * word < length; word++) {
        const words = bits.map((bit) => stateWord(run, bit, word));
        for (let left = wordMask(length, word) | 0; left !== 0;) {
          const lane = lowestBit(left);
          const value = words.reduce((sum, own, i) => sum | (((own >>> lane) & 1) << i), 0);
          left &= words.reduce((differs, own, i) => differs | (own ^ -((value >> i) & 1)), 0);
          // What a run starts with is not its own doing.
          const isOwn = !seen.has(value) && (word + lane > 0 || !run.from);
          if (isOwn) this.hit((part << BITS_OF_A_PART) + value, { run, cycle: 32 * word + lane, profiles });
          seen.add(value);
        }
      }
    });
  }

  /** The flip-flops that no run has changed. */
  get unchanged(): number[] {
    const [ones, zeros] = [new Uint8Array(this.parts.length), new Uint8Array(this.parts.length)];
    for (const key of this.bins.keys()) {
      ones[key >> BITS_OF_A_PART] |= key;
      zeros[key >> BITS_OF_A_PART] |= ~key;
    }
    return this.parts.flatMap((bits, part) => bits.filter((_, i) => !(((ones[part] & zeros[part]) >> i) & 1)));
  }

  /** A rare value of the register of flip-flop `bit`, of one that decides where that is read, or of any. */
  choose(bit: number): Checkpoint {
    const { random, parts } = this;
    const near = [this.registerOf, this.neighboursOf, this.neighboursOf, undefined][random.below(4)]?.(bit);
    const all = [...this.bins].flatMap(([key, bin]) =>
      !near || parts[key >> BITS_OF_A_PART].some((own) => near.has(own)) ? bin : [],
    );
    let left = (all.reduce((sum, each) => sum + weightOf(each), 0) * (random.word() >>> 0)) / 2 ** 32;
    const chosen = all.find((each) => (left -= weightOf(each)) < 0) ?? all[0];
    chosen.uses++;
    return chosen.checkpoint;
  }

  private readonly registerOf = (bit: number): Set<number> =>
    new Set(this.registers.find((bits) => bits.includes(bit)));

  /** The flip-flops that meet this one in the logic of some next value. Narrow registers steer, so wide ones are left out. */
  private readonly neighboursOf = (bit: number): Set<number> => {
    const { netlist } = this.circuit;
    const reached = fanoutCone(netlist, netlist.inputCount + bit);
    const read = faninCone(
      netlist,
      nextStateNets(netlist).filter((net, own) => reached[net] || own === bit),
    );
    const narrow = this.registers.filter(({ length }) => length <= WIDEST_CONTROL).flat();
    return new Set([bit, ...narrow.filter((own) => read[netlist.inputCount + own])]);
  };

  private hit(key: number, checkpoint: Checkpoint): void {
    const known = this.bins.get(key);
    if (!known) return void this.bins.set(key, { checkpoint, uses: 1 });
    known.uses++;
    const [now, before] = [checkpoint, known.checkpoint].map(({ run, cycle }) => run.offset + cycle);
    if (now < before || this.random.below(known.uses) === 0) known.checkpoint = checkpoint;
  }
}
