export const SCHEMES = ["hamming", "secded", "tmr", "safe", "none"] as const;
export type Scheme = (typeof SCHEMES)[number];

export function corrects(scheme: Scheme): boolean {
  return scheme !== "safe" && scheme !== "none";
}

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
