import type { Bit, Cell } from "../../synthesize/yosys.js";

/** While `signal` is `active`, the flip-flop holds `value`, clock or no clock. */
export interface Override {
  readonly signal: Bit;
  readonly active: 0 | 1;
  readonly value: Bit;
}

export interface FlipFlop {
  readonly cell: Cell;
  readonly clock: Bit;
  readonly rising: boolean;
  readonly next: Bit;
  readonly output: Bit;
  /** The last one wins. */
  readonly overrides: readonly Override[];
}

/** The cell as a flip-flop, if it is one. The letters after its type give the polarity of each control pin. */
export function flipflopOf(cell: Cell): FlipFlop | undefined {
  const [, kind, letters] = /^\$_(DFF|DFFSR|ALDFF)_([NP01]+)_$/.exec(cell.type) ?? [];
  if (!kind) return undefined;
  const pin = (name: string): Bit => cell.connections[name][0];
  const override = (name: string, place: number, value: Bit): Override => ({
    signal: pin(name),
    active: letters[place] === "P" ? 1 : 0,
    value,
  });
  const overrides =
    kind === "DFFSR"
      ? [override("S", 1, "1"), override("R", 2, "0")]
      : kind === "ALDFF"
        ? [override("L", 1, pin("AD"))]
        : letters.length > 1
          ? [override("R", 1, letters[2])]
          : [];
  return { cell, clock: pin("C"), rising: letters[0] === "P", next: pin("D"), output: pin("Q"), overrides };
}
