import { NARROW_COVER } from "../../circuit/cover.js";
import { faninsOf, isMacro, type Netlist } from "../../circuit/netlist.js";
import type { Vectors } from "../../circuit/vectors.js";
import { popcount, toBits } from "../../support/bits.js";
import type { Steps } from "../../support/steps.js";
import { laneMask } from "../frames.js";
import { BLOCK_WORDS, blockOf, MacroMachine } from "./machine.js";
import type { MacroProgram } from "./macro-program.js";
import { narrowTable } from "./selects.js";

/** Counts come in fours: `es eu os ou`. */
export interface Counts {
  /** The number of failing patterns. */
  readonly errors: number;
  /** The rows of net n are `start[n]` up to `start[n + 1]`, ascending. A wide macro has only those that occur. */
  readonly rows: {
    readonly start: Int32Array;
    readonly counts: Int32Array;
    minterm(net: number, row: number): string;
  };
  /** By index of `fanins`. */
  readonly pins: Int32Array;
}

const [ES, EU, OS, OU] = [0, 1, 2, 3];
const NETS_IN_A_STEP = 256;

/** Adds up the counts of every row, block by block. */
export class Counter {
  readonly machine: MacroMachine;
  private readonly narrowStart: Int32Array;
  private readonly wideRows: Map<number, Map<string, number[]>> = new Map();
  /** So far only `es` and `os`. */
  private readonly pins: Int32Array;
  private errors: number = 0;

  constructor(
    private readonly netlist: Netlist,
    program: MacroProgram,
    private readonly inputs: Vectors,
    private readonly expected: Vectors,
  ) {
    const { names, fanins, faninStart } = netlist;
    const start = (this.narrowStart = new Int32Array(names.length + 1));
    for (let net = 0; net < names.length; net++) {
      const width = faninStart[net + 1] - faninStart[net];
      if (width > NARROW_COVER) this.wideRows.set(net, new Map());
      start[net + 1] = start[net] + (isMacro(netlist, net) && width <= NARROW_COVER ? 1 << width : 0);
    }
    this.pins = new Int32Array(4 * fanins.length);
    this.machine = new MacroMachine(program, fanins.byteLength + 16 * start[names.length]);
    this.machine.arena.heap.set(
      fanins.map((net) => program.slots[net]),
      this.machine.at.extra >> 2,
    );
  }

  /** `sensitized` is what `MacroMachine.sensitize` gave for this block, on any thread. */
  *add(block: number, sensitized: Int32Array): Steps<void> {
    const { machine, narrowStart, netlist } = this;
    const { at, arena, program } = machine;
    machine.evaluate(this.inputs, block);
    arena.heap.set(sensitized, at.sensitized >> 2);
    const patterns = Math.min(32 * BLOCK_WORDS, this.inputs.count - 32 * BLOCK_WORDS * block);
    const failing = this.markFailing(block, patterns);
    for (let net = netlist.inputCount; net < netlist.names.length; net++) {
      const [slot, first] = [program.slots[net], netlist.faninStart[net]];
      if (narrowStart[net + 1] > narrowStart[net]) {
        const counts = at.extra + netlist.fanins.byteLength + 16 * narrowStart[net];
        arena.call.countRows(slot, at.extra + 4 * first, netlist.faninStart[net + 1] - first, counts);
        if (net % NETS_IN_A_STEP === 0) yield;
      } else if (this.wideRows.has(net)) {
        yield* this.addWide(net, patterns, failing, sensitized.subarray(slot * BLOCK_WORDS));
      }
    }
  }

  result(): Counts {
    const { netlist, narrowStart, errors, pins } = this;
    const narrow = this.machine.arena.heap.subarray((this.machine.at.extra >> 2) + netlist.fanins.length);
    const wide = new Map(Array.from(this.wideRows, ([net, rows]) => [net, [...rows.keys()].sort()]));
    const start = new Int32Array(narrowStart.length);
    for (let net = 0; net < netlist.names.length; net++)
      start[net + 1] = start[net] + (wide.get(net)?.length ?? narrowStart[net + 1] - narrowStart[net]);
    const counts = new Int32Array(4 * start[netlist.names.length]);
    for (let net = netlist.inputCount; net < netlist.names.length; net++) {
      const own = narrow.subarray(4 * narrowStart[net], 4 * narrowStart[net + 1]);
      counts.set(own, 4 * start[net]);
      if (own.length > 0) this.addNarrowPins(net, own);
      wide.get(net)?.forEach((row, i) => counts.set(this.wideRows.get(net)?.get(row) ?? [], 4 * (start[net] + i)));
    }
    for (let at = 0; at < pins.length; at += 4) {
      pins[at + EU] = errors - pins[at + ES];
      pins[at + OU] = this.inputs.count - errors - pins[at + OS];
    }
    this.machine.arena.release();
    const minterm = (net: number, row: number): string =>
      wide.get(net)?.[row - start[net]] ??
      toBits(row - start[net], netlist.faninStart[net + 1] - netlist.faninStart[net]);
    return { errors, rows: { start, counts, minterm }, pins };
  }

  private markFailing(block: number, patterns: number): Int32Array {
    const { machine } = this;
    const { ones, unknown, words } = this.expected;
    const [valid, failing] = [machine.rowAt(machine.at.valid), machine.rowAt(machine.at.failing).fill(0)];
    for (let word = 0; word < BLOCK_WORDS; word++) valid[word] = laneMask(patterns, word);
    machine.program.outputs.forEach((slot, output) => {
      const [values, ignored] = [machine.valuesOf(slot), unknown && blockOf(unknown, words, output, block)];
      blockOf(ones, words, output, block).forEach((bits, word) => {
        failing[word] |= (bits ^ values[word]) & ~(ignored?.[word] ?? 0) & valid[word];
      });
    });
    for (const bits of failing) this.errors += popcount(bits);
    return failing;
  }

  /** A pin is sensitized when its macro is, in a row where the pin matters. */
  private addNarrowPins(net: number, rows: Int32Array): void {
    const table = narrowTable(this.netlist, net) as Uint8Array;
    for (let at = 4 * this.netlist.faninStart[net], bit = table.length >> 1; bit > 0; at += 4, bit >>= 1) {
      for (let row = 0; row < table.length; row++) {
        const matters = table[row] ^ table[row ^ bit];
        this.pins[at + ES] += matters * rows[4 * row + ES];
        this.pins[at + OS] += matters * rows[4 * row + OS];
      }
    }
  }

  private *addWide(net: number, patterns: number, failing: Int32Array, sensitized: Int32Array): Steps<void> {
    const { machine, netlist } = this;
    const { slots } = machine.program;
    const rows = this.wideRows.get(net) as Map<string, number[]>;
    const values = Array.from(faninsOf(netlist, net), (fanin) => machine.valuesOf(slots[fanin]));
    const [letters, decoder] = [new Uint8Array(values.length), new TextDecoder()];
    for (let pattern = 0; pattern < patterns; pattern++) {
      const bitOf = (row: Int32Array): number => (row[pattern >> 5] >>> pattern) & 1;
      for (let pin = 0; pin < values.length; pin++) letters[pin] = 0x30 + bitOf(values[pin]);
      const row = decoder.decode(letters);
      if (!rows.has(row)) rows.set(row, [0, 0, 0, 0]);
      (rows.get(row) as number[])[OU - 2 * bitOf(failing) - bitOf(sensitized)]++;
    }
    const own = machine.valuesOf(slots[net]);
    for (let position = 0, at = 4 * netlist.faninStart[net]; position < values.length; position++, at += 4) {
      machine.withPinComplemented(slots[net], position).forEach((bits, word) => {
        const reaching = (bits ^ own[word]) & sensitized[word] & laneMask(patterns, word);
        this.pins[at + ES] += popcount(reaching & failing[word]);
        this.pins[at + OS] += popcount(reaching & ~failing[word]);
      });
      yield;
    }
  }
}
