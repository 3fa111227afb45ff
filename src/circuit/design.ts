// What an HDL design says beyond its netlist. Plain data, which names nets and so outlives edits.

/** An edge of a clock on which some flip-flop is written. */
export interface ClockEdge {
  /** The design's port. */
  readonly clock: string;
  readonly falling: boolean;
  /** Where several edges are in use: the circuit's input that is 1 in the steps where this one occurs. */
  readonly input?: string;
}

/** A port as it is declared, clocks and supplies included. */
export interface DesignPort {
  readonly name: string;
  readonly direction: "input" | "output" | "inout";
  /** The names of its bits, left to right. A bit of a pad is an input of that name, and two outputs. */
  readonly bits: readonly string[];
}

/** A flip-flop with an asynchronous set or reset. */
export interface AsynchronousFlipflop {
  readonly flipflop: string;
  /** The net that holds its value once those have acted. The logic reads this one, and results show it as the state. */
  readonly settled: string;
}

export interface Design {
  readonly ports: readonly DesignPort[];
  readonly edges: readonly ClockEdge[];
  readonly asynchronous: readonly AsynchronousFlipflop[];
}

/** An input that resets the circuit while it is at the level `active`. */
export interface ResetInput {
  readonly input: string;
  readonly active: 0 | 1;
}
