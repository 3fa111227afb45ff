// What an HDL design says beyond its netlist. Plain data, which names nets and so outlives edits.
import type { Cover } from "./cover.js";
import type { Op } from "./netlist.js";

/** A net of the circuit by its name, or a place in the design's `periphery`. */
export type Signal = string | number;

/** A part that the circuit leaves out: a gate, a latch on the pins enable and data, or else a bit of an input port. */
export interface Peripheral {
  readonly name: string;
  readonly pins: readonly Signal[];
  readonly logic?: Op | Cover;
  /** The level of the enable at which a latch follows its data. */
  readonly transparent?: 0 | 1;
}

/** A parameter or generic, in the words of its language. */
export interface Parameter {
  readonly name: string;
  /** Left out where it is not known. */
  readonly value?: string;
  /** Its VHDL type. */
  readonly type?: string;
  readonly isType?: boolean;
}

/** How the top is declared, beyond its ports. */
export interface Heading {
  readonly language: "verilog" | "vhdl";
  readonly file: string;
  /** Those that an instance may set, in their order. */
  readonly parameters: readonly Parameter[];
  /** The time scale, or the library and use clauses. */
  readonly preamble: string;
}

/** An edge of a clock on which some flip-flop is written. */
export interface ClockEdge {
  /** The design's port. */
  readonly clock: string;
  readonly falling: boolean;
  /** Where several edges are in use: the circuit's input that is 1 in the steps where this one occurs. */
  readonly input?: string;
}

/** The bounds of a bus, as in `[left:right]`. */
export interface Range {
  readonly left: number;
  readonly right: number;
}

/** A port as it is declared, clocks and supplies included. */
export interface DesignPort {
  readonly name: string;
  readonly direction: "input" | "output" | "inout";
  /** The names of its bits, left to right. A bit of a pad is an input of that name, and two outputs. */
  readonly bits: readonly string[];
  /** Left out for a scalar. */
  readonly range?: Range;
  readonly signed?: boolean;
  /** Its VHDL type, as it is declared. */
  readonly type?: string;
  /** The VHDL expression that an input takes where it is left open. */
  readonly defaultValue?: string;
}

export interface DesignInstance {
  /** Such as `u1.u2`. */
  readonly path: string;
  readonly module: string;
  readonly parameters: Readonly<Record<string, string>>;
  readonly file: string;
  /** With the signal on each bit, where it has one that never floats. */
  readonly ports: readonly (DesignPort & { readonly nets: readonly (Signal | undefined)[] })[];
  /** The parameters that its parent may set. Left out where its source is not known. */
  readonly settable?: readonly Parameter[];
  /** Its module's source, where that shares the file of the top and can stand alone. */
  readonly text?: string;
  /** Whether `harden` has replaced a register in it, or `redesign` may have changed it. */
  readonly changed?: boolean;
}

/** A bit of an `inout` port that the design drives: the circuit's input, and its two outputs. */
export interface Pad {
  readonly input: string;
  readonly out: string;
  readonly enable: string;
}

/** While the net `signal` is `active`, a flip-flop holds `value`: a constant, or that of the net so named. */
export interface AsynchronousControl {
  readonly signal: string;
  readonly active: 0 | 1;
  readonly value: 0 | 1 | string;
}

/** A flip-flop as the design has it, before its clock and its controls became logic. */
export interface DesignFlipflop {
  readonly flipflop: string;
  /** An index into `edges`. Left out where the clock is implicit or constant. */
  readonly edge?: number;
  /** The net that is 1 where its clock gates let the edge pass. */
  readonly gate?: string;
  /** What is on its clock pin, where that is gated. */
  readonly clock?: { readonly signal: Signal; readonly falling: boolean };
  /** The net on its data pin. */
  readonly data: string;
  /** The first that is active wins. */
  readonly controls: readonly AsynchronousControl[];
  /** Whether its controls can act again within a step, so that its next value is more than they and `data` say. */
  readonly entangled?: boolean;
}

/** A flip-flop with an asynchronous set or reset. */
export interface AsynchronousFlipflop {
  readonly flipflop: string;
  /** The net that holds its value once those have acted. The logic reads this one, and results show it as the state. */
  readonly settled: string;
}

export interface Design {
  /** False for BLIF, which has a design only for the sake of its clocks or asynchronous cells. */
  readonly hdl: boolean;
  readonly ports: readonly DesignPort[];
  readonly edges: readonly ClockEdge[];
  readonly asynchronous: readonly AsynchronousFlipflop[];
  /** The inputs that reach an asynchronous set or reset within a cycle. */
  readonly asynchronousInputs: readonly string[];
  /** In the circuit's order. */
  readonly flipflops: readonly DesignFlipflop[];
  readonly pads: readonly Pad[];
  /** The bits of ports that were left out as supplies. */
  readonly supplies: readonly string[];
  /** The clock gates, and what drives only the ports of instances. Each part follows those on its pins. */
  readonly periphery?: readonly Peripheral[];
  /** Those of the top module, each as a Verilog literal. This and what follows is known only for RTL. */
  readonly parameters?: Readonly<Record<string, string>>;
  readonly heading?: Heading;
  /** The nets that decide an `if`, a `case` or a `?:`. */
  readonly conditions?: readonly string[];
  readonly files?: readonly string[];
  readonly defines?: Readonly<Record<string, string>>;
  readonly includes?: readonly string[];
  /** Parents first. */
  readonly instances?: readonly DesignInstance[];
  /** The circuit's net for each other name that the source gives it. */
  readonly wires?: Readonly<Record<string, string>>;
}

/** An input that resets the circuit while it is at the level `active`. */
export interface ResetInput {
  readonly input: string;
  readonly active: 0 | 1;
}
