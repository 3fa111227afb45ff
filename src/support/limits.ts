import { InputError, type InputErrorDetails } from "./errors.js";
import { grouped } from "./words.js";

/** Every size that is refused at once rather than tried. The manual lists them. */
export const LIMITS = {
  fileBytes: { most: 256 * 2 ** 20, of: "bytes in a file" },
  gates: { most: 5_000_000, of: "gates in a circuit" },
  rtlGates: { most: 800_000, of: "gates in a design that Yosys elaborates" },
  busBits: { most: 2 ** 18, of: "bits in a bus" },
  ports: { most: 1_000_000, of: "inputs or outputs in a file's header" },
  pins: { most: 25_000_000, of: "pins in a circuit" },
  literals: { most: 250_000_000, of: "literals in the sums of a PLA" },
  expansion: { most: 1_000_000, of: "bits or rows that a file implies beyond its own length" },
  macroUses: { most: 1_000_000, of: "uses of macros and included files in a file" },
  nesting: { most: 1000, of: "levels of nesting" },
  exhaustiveInputs: { most: 24, of: "inputs for exhaustive patterns" },
  patterns: { most: 2 ** 24, of: "patterns" },
  patternBits: { most: 2 ** 32, of: "bits in a set of patterns" },
  listLength: { most: 10_000_000, of: "elements in a list" },
  textLength: { most: 100_000_000, of: "characters in a text" },
  tableInputs: { most: 16, of: "inputs for a truth table" },
} as const;

export function checkLimit(limit: keyof typeof LIMITS, size: number, details?: InputErrorDetails): void {
  const { most, of } = LIMITS[limit];
  if (size > most)
    throw new InputError(`the limit is ${grouped(most)} ${of}, and this needs ${grouped(size)}`, details);
}
