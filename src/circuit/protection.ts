export const SCHEMES = ["hamming", "secded", "tmr", "safe", "none"] as const;
export type Scheme = (typeof SCHEMES)[number];

export function corrects(scheme: Scheme): boolean {
  return scheme !== "safe" && scheme !== "none";
}

/** One more register protected, and where that leaves a campaign. The first row has none. */
export interface TradeoffRow {
  readonly register: string | null;
  readonly bits: number;
  /** The flip-flops that this register and those before it add. */
  readonly added: number;
  /** The campaign's strikes that are still silent, in percent. */
  readonly rate: number;
  readonly chosen: boolean;
}

/** The flip-flops of one code word, and for a Hamming code the nets that decode it. */
export interface CodeWord {
  readonly flipflops: readonly string[];
  /** The position of the wrong bit, most significant first. */
  readonly position: readonly string[];
  /** By flip-flop, its corrected value; nothing for a check bit. */
  readonly corrected: readonly (string | undefined)[];
  /** The parity of a SEC-DED word. */
  readonly odd?: string;
}

/** The parts of a netlist that was built around a machine, by the names of their nets. */
export interface Stages {
  /** Flip-flops share a word only if they share their clock edge and their asynchronous reset. */
  readonly words: readonly CodeWord[];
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
