import type { TruthTable } from "../circuit/cover.js";

/**
 * A truth table as two-way selects on the literals `pins`, in two values; 0 and 1 are the constants. The table
 * is halved on one pin after another. Halves that are equal, or each other's complement, share a select.
 */
export function decisionDiagram(
  table: TruthTable,
  pins: readonly number[],
  select: (condition: number, yes: number, no: number) => number,
): number {
  const parts: number[] = [];
  for (let row = 0; row < table.length; row++) parts.push(table[row]);
  for (let pin = pins.length - 1; pin >= 0; pin--) {
    const made: number[] = [];
    for (let i = 0; i < 1 << pin; i++) {
      const inverted = parts[2 * i] & 1;
      const no = parts[2 * i] ^ inverted;
      const yes = parts[2 * i + 1] ^ inverted;
      let at = 0;
      while (at < made.length && (made[at] !== yes || made[at + 1] !== no)) at += 3;
      if (at === made.length) made.push(yes, no, yes === no ? no : select(pins[pin], yes, no));
      parts[i] = made[at + 2] ^ inverted;
    }
  }
  return parts[0];
}
