// The tables of Verilog's user-defined primitives (IEEE 1364, section 8) and of Liberty's `statetable`.
import { withBit } from "../../circuit/cube.js";
import { toBits } from "../../support/bits.js";
import { Emitter } from "./emitter.js";
import type { Module } from "./module.js";
import { supplyLevel } from "./supplies.js";

export const MOST_TABLE_INPUTS = 10;

export interface Row {
  /** For each input a level (`0`, `1`, `x`, `b` or `?`), or an edge as two levels. */
  readonly inputs: readonly string[];
  readonly state: string;
  /** A level, or `-` for no change. */
  readonly result: string;
}

const fits = (level: string, bit: string): boolean => level === bit || level === "?" || level === "b";
const known = (value?: string): boolean => value === "0" || value === "1";
const flips = (bits: string, value?: string): boolean => known(value) && value !== bits.at(-1);

/** A point is the bits of the inputs, and then that of the state. */
export class TransitionTable {
  private readonly points: readonly string[];
  private readonly emitter: Emitter;
  /** For each power pin, which every useful row needs at the same level: that level. It is taken to be there. */
  private readonly power: readonly (string | undefined)[];

  constructor(
    private readonly module: Module,
    private readonly inputs: readonly number[],
    private readonly output: number,
    private readonly rows: readonly Row[],
    mayHavePowerPins: boolean = true,
  ) {
    this.points = Array.from({ length: 2 ** (inputs.length + 1) }, (_, point) => toBits(point, inputs.length + 1));
    this.emitter = new Emitter(module);
    const useful = rows.filter(({ result }) => result !== "x");
    this.power = inputs.map((_, i) =>
      ["0", "1"].find((level) => mayHavePowerPins && useful.every((row) => row.inputs[i] === level)),
    );
  }

  defineGate(): void {
    const { module } = this;
    this.drive(this.output, (bits) => this.lookUp(bits) === "1", false);
    const warning = `${module.name} leaves its output unknown for some inputs, where it is taken as 0`;
    const levels = this.inputs.map((net) => supplyLevel(module.names[net]));
    const isPowered = (bits: string): boolean =>
      levels.every((level, i) => level === undefined || bits[i] === `${level}`);
    if (!this.points.every((bits) => known(this.lookUp(bits)) || !isPowered(bits)))
      module.gates.push({ ...module.gates.splice(-1)[0], warning });
  }

  /** Adds the flip-flop or the latch that the table describes. Returns why it cannot, if so. */
  defineStorage(): string | undefined {
    // The clock is the edge that can both set and clear the state, where nothing else does.
    const clocks = this.inputs.flatMap((_, input) =>
      ["1", "0"].flatMap((level) => {
        const changes = this.points
          .map((bits) => this.powered(bits))
          .filter((bits) => bits[input] === level && this.lookUp(bits) === undefined)
          .filter((bits) => flips(bits, this.lookUp(bits, input)) && !flips(bits, this.settled(bits, input)));
        return new Set(changes.map((bits) => bits.at(-1))).size === 2 ? [{ input, level }] : [];
      }),
    );
    if (clocks.length > 1) return "is written on several clock edges";
    return clocks.length === 1 ? this.defineFlipFlop(clocks[0].input, clocks[0].level) : this.defineLatch();
  }

  private defineFlipFlop(clock: number, level: string): string | undefined {
    const { module, inputs, points } = this;
    const forced = (bits: string): string | undefined => this.forced(withBit(bits, clock, level), clock);
    const atEdge = (bits: string): string | undefined => {
      const point = this.powered(withBit(bits, clock, level));
      return this.lookUp(point) ?? this.lookUp(point, clock);
    };
    const controls = [...inputs.keys()].filter((i) =>
      points.some((bits) => forced(withBit(bits, i, "0")) !== forced(withBit(bits, i, "1"))),
    );
    const idle = points.find((bits) => forced(bits) === undefined && known(atEdge(bits)));
    if (idle === undefined) return "leaves its next state unknown";
    const released = (bits: string): string => controls.reduce((point, i) => withBit(point, i, idle[i]), bits);
    // A set and a reset at once may be left unknown. The reset then wins.
    const held = (bits: string): string | undefined =>
      forced(bits) ?? (known(atEdge(bits)) || released(bits) === bits ? undefined : "0");
    const next = (bits: string): string | undefined => atEdge(held(bits) === undefined ? bits : released(bits));
    if (4 * points.filter((bits) => !known(next(bits))).length > points.length)
      return "leaves its next state unknown for many inputs";
    module.flipflops.push({
      output: this.output,
      next: this.drive(module.innerNet("next"), (bits) => next(bits) === "1"),
      clock: inputs[clock],
      falling: level === "0",
      powerup: "x",
      line: module.line,
      controls: (["0", "1"] as const)
        .filter((value) => points.some((bits) => held(bits) === value))
        .map((value) => ({
          signal: this.drive(module.innerNet(value === "0" ? "clear" : "set"), (bits) => held(bits) === value),
          active: 1,
          value,
        })),
    });
    return undefined;
  }

  private defineLatch(): undefined {
    const { module, output, points } = this;
    const { line } = module;
    const open = points.filter((bits) => this.forced(bits) !== undefined);
    if (open.length === 0) {
      // Such a table only reports a clock at x, which does not occur here.
      const warning = `${module.name} never sets its output, which is taken as 0`;
      return void module.tie(output, 0, line, warning);
    }
    const opened = (bits: string): string =>
      Array.from(bits, (bit, i) => (open.every((other) => other[i] === open[0][i]) ? open[0][i] : bit)).join("");
    const data = this.drive(module.innerNet("data"), (bits) => this.forced(opened(bits)) === "1");
    if (open.length === points.length) return void module.wire(output, data, line);
    const enable = this.drive(module.innerNet("enable"), (bits) => this.forced(bits) !== undefined);
    module.latches.push({ output, data, enable, active: 1, line });
  }

  private drive(net: number, isOne: (bits: string) => boolean, wiring: boolean = true): number {
    const table = Uint8Array.from(this.points, (bits) => Number(isOne(bits)));
    this.emitter.driveByTable(net, [...this.inputs, this.output], table, this.module.line, wiring);
    return net;
  }

  private powered(bits: string): string {
    return Array.from(bits, (bit, i) => this.power[i] ?? bit).join("");
  }

  /** With `changed`, only rows with an edge there count. */
  private lookUp(bits: string, changed?: number): string | undefined {
    const state = bits[bits.length - 1];
    const applies = (entry: string, i: number): boolean =>
      i === changed
        ? entry.length === 2 && fits(entry[0], bits[i] === "1" ? "0" : "1") && fits(entry[1], bits[i])
        : fits(entry, bits[i]);
    const result = this.rows.find((row) => fits(row.state, state) && row.inputs.every(applies))?.result;
    return result === "-" ? state : result;
  }

  /** The state once the inputs have come to `bits`, by whichever edge but the clock's. */
  private settled(bits: string, clock?: number): string | undefined {
    const level = this.lookUp(bits);
    if (level !== undefined) return level;
    const edges = this.inputs.map((_, i) => (i === clock ? undefined : this.lookUp(bits, i)));
    return edges.find((value) => flips(bits, value)) ?? bits.at(-1);
  }

  /** The value that the inputs of `bits` force, whatever the state. */
  private forced(bits: string, clock?: number): string | undefined {
    const [low, high] = ["0", "1"].map((state) => this.settled(this.powered(bits.slice(0, -1) + state), clock));
    return low === high && known(low) ? low : undefined;
  }
}
