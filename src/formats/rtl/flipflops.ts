import type { Bit, Cell } from "../../synthesize/yosys.js";

/** While `signal` is `active`, the flip-flop holds `value`, clock or no clock. */
export interface CellControl {
  readonly signal: Bit;
  readonly active: 0 | 1;
  readonly value: Bit;
}

export interface CellFlipflop {
  readonly cell: Cell;
  readonly clock: Bit;
  readonly falling: boolean;
  readonly next: Bit;
  readonly output: Bit;
  /** The first that is active wins. */
  readonly controls: readonly CellControl[];
}

/** The cell as a flip-flop, if it is one. The letters after its type give the polarity of each control pin. */
export function flipflopOf(cell: Cell): CellFlipflop | undefined {
  const [, kind, letters] = /^\$_(DFF|DFFSR|ALDFF)_([NP01]+)_$/.exec(cell.type) ?? [];
  if (!kind) return undefined;
  const pin = (name: string): Bit => cell.connections[name][0];
  const control = (name: string, place: number, value: Bit): CellControl => ({
    signal: pin(name),
    active: letters[place] === "P" ? 1 : 0,
    value,
  });
  const controls =
    kind === "DFFSR"
      ? [control("R", 2, "0"), control("S", 1, "1")]
      : kind === "ALDFF"
        ? [control("L", 1, pin("AD"))]
        : letters.length > 1
          ? [control("R", 1, letters[2])]
          : [];
  return {
    cell,
    clock: pin("C"),
    falling: letters[0] === "N",
    next: pin("D"),
    output: pin("Q"),
    controls: controls.filter(({ signal, active }) => signal !== `${1 - active}`),
  };
}
