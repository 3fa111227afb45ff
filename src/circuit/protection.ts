/** What `harden` did to a circuit. */
export interface Protection {
  readonly scheme: "hamming" | "secded" | "tmr" | "safe" | "none";
  /** Whether the last output is an added error flag, which is left out when two circuits are matched. */
  readonly errorOutput: boolean;
}
