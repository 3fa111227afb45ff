import type { Circuit } from "./circuit.js";
import type { Netlist } from "./netlist.js";

export const SCHEMES = ["hamming", "secded", "tmr", "safe", "none"] as const;
export type Scheme = (typeof SCHEMES)[number];

/** The parts of a netlist that was built around a machine, by the names of their nets. */
export interface Stages {
  /** The gates between the register and the machine. */
  readonly correction: readonly string[];
  /** For each flip-flop of the machine, the net that stands in for it. */
  readonly state: readonly string[];
  /** For each flip-flop of the machine, the net that holds its next value. */
  readonly next: readonly string[];
  /** The gates between the machine and the register. */
  readonly rewriting: readonly string[];
  /** The bits of a Hamming code's position number, most significant first. */
  readonly position: readonly string[];
}

/** What `harden` did to a circuit. */
export interface Protection {
  readonly scheme: Scheme;
  /** The encoding's name; `"given"` for codes of the user's, and `"own"` for the flip-flops of a netlist. */
  readonly encoding: string;
  /** Whether the last output is an added error flag, which is left out when two circuits are matched. */
  readonly errorOutput: boolean;
  /** How many of the flip-flops, from the first, hold the protected code word. */
  readonly wordLength: number;
  /** Where a detected error leads: a state's name, or bits. */
  readonly recovery?: string;
  /** The machine in its encoding, without protection. */
  readonly machine: Circuit;
  /** The netlist as it was made. A circuit that holds another has been edited or mapped since. */
  readonly netlist: Netlist;
  readonly stages: Stages;
}
