// What an HDL design says beyond its netlist. Plain data, which names nets and so outlives edits.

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
}

export interface DesignInstance {
  /** Such as `u1.u2`. */
  readonly path: string;
  readonly module: string;
  readonly parameters: Readonly<Record<string, string>>;
  readonly file: string;
  /** With the circuit's net on each bit, where it has one. */
  readonly ports: readonly (DesignPort & { readonly nets: readonly (string | undefined)[] })[];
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
  /** The net on its data pin. */
  readonly data: string;
  /** The first that is active wins. */
  readonly controls: readonly AsynchronousControl[];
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
  /** Those of the top module, each as a Verilog literal. This and what follows is known only for RTL. */
  readonly parameters?: Readonly<Record<string, string>>;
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
