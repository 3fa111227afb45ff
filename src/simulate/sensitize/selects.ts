import { NARROW_COVER, truthTable, type TruthTable } from "../../circuit/cover.js";
import { type Logic, lowerGate } from "../../circuit/lower.js";
import { coverOfGate, faninsOf, type Netlist, Op } from "../../circuit/netlist.js";
import { decisionDiagram } from "../decision-diagram.js";

/** The slot that a select writes, the slot of its condition, and two literals: twice a slot, plus 1 to complement. */
export const SELECT_WORDS = 4;
/** Slot 0 holds zeros. */
const ZERO = 0;

const gateTables = new Map<number, TruthTable>();

/** The truth table of a gate, unless it is too wide to list its rows. */
export function narrowTable(netlist: Netlist, net: number): TruthTable | undefined {
  const width = netlist.faninStart[net + 1] - netlist.faninStart[net];
  if (width > NARROW_COVER) return undefined;
  if (netlist.ops[net] === Op.Cover) return truthTable(coverOfGate(netlist, net));
  const key = netlist.ops[net] * (NARROW_COVER + 1) + width;
  if (!gateTables.has(key)) gateTables.set(key, truthTable(coverOfGate(netlist, net)));
  return gateTables.get(key);
}

/**
 * Gates in two values as two-way selects, of which a look-up table needs far fewer than of ANDs. What a gate
 * computes on the way goes to scratch slots, which the next gate uses again.
 */
export class Selects implements Logic<number> {
  readonly zero: number = ZERO;
  readonly words: number[] = [];
  slotCount: number;
  private nextScratch: number;

  constructor(private readonly firstScratch: number) {
    this.slotCount = this.nextScratch = firstScratch;
  }

  not(a: number): number {
    return a ^ 1;
  }

  and(a: number, b: number): number {
    return this.select(a, b, ZERO);
  }

  xor(a: number, b: number): number {
    return this.select(a, b ^ 1, b);
  }

  /** Adds the selects that compute `net` into its slot. A wide gate begins by copying each pin, so that one can be complemented. */
  addGate(netlist: Netlist, net: number, slots: Int32Array): void {
    const { words } = this;
    const pins: number[] = [];
    for (const fanin of faninsOf(netlist, net)) pins.push(2 * slots[fanin]);
    const table = narrowTable(netlist, net);
    this.nextScratch = this.firstScratch;
    const copies = table ? [] : pins.map((pin) => this.append(ZERO, pin, pin));
    const firstOwn = this.nextScratch;
    const result = table ? decisionDiagram(table, pins, this.select) : lowerGate(this, netlist, net, copies);
    const last = words.length - SELECT_WORDS;
    if (result >> 1 >= firstOwn && result >> 1 === words[last]) {
      words[last] = slots[net];
      words[last + 2] ^= result & 1;
      words[last + 3] ^= result & 1;
    } else words.push(slots[net], ZERO, result, result);
  }

  private readonly select = (condition: number, yes: number, no: number): number => {
    if (yes === no) return yes;
    if (yes <= 1 && no <= 1) return condition ^ no;
    return condition & 1 ? this.append(condition >> 1, no, yes) : this.append(condition >> 1, yes, no);
  };

  private append(slot: number, yes: number, no: number): number {
    this.words.push(this.nextScratch, slot, yes, no);
    this.slotCount = Math.max(this.slotCount, this.nextScratch + 1);
    return 2 * this.nextScratch++;
  }
}
