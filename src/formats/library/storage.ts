// The bits that a cell stores, described by its true outputs. A model may store the complement instead, or store a bit
// twice, once for each output.
import { type Formula, choice, cofactor, isAt, joined, levelOf, literalOf, not, ONE, ZERO } from "../design/formula.js";
import type { FlipFlop, Module } from "../design/module.js";

/** The name of a complemented output: QN, Q_N, QB, QBAR, QN0. */
const INVERTED = /.(?:n|b|bar)\d*$/i;

/** Each net in terms of the cell's inputs and of what it stores. */
export type FormulaOf = (net: number) => Formula;

/** Where a flip-flop is held at 0, and where at 1. The two exclude each other. */
export function forcedBy({ controls = [] }: FlipFlop, formulaOf: FormulaOf): [Formula, Formula] {
  const where = (level: string): Formula =>
    controls.reduceRight(
      (rest: Formula, { signal, active, value }) =>
        choice(isAt(formulaOf(signal), active), value === level ? ONE : ZERO, rest),
      ZERO,
    );
  return [where("0"), where("1")];
}

/** A clear and a set as they are on a cell's pins, the one that wins first, however its model derives them. */
export function byPriority(forced: readonly [Formula, Formula]): { when: Formula; value: "0" | "1" }[] {
  const first = !literalOf(forced[0]) && literalOf(forced[1]) ? 1 : 0;
  const pin = literalOf(forced[first]);
  const second = pin ? cofactor(forced[1 - first], pin.net, pin.active ? 0 : 1) : forced[1 - first];
  return [forced[first], second]
    .map((when, i) => ({ when, value: i === first ? ("0" as const) : ("1" as const) }))
    .filter(({ when }) => levelOf(when) !== 0);
}

export interface Shown {
  /** The net that stands for the bit from now on. */
  readonly output: number;
  readonly inverted: boolean;
}

/** The output that shows the stored net, a true one if there is such. */
export function shownAs(cell: Module, stored: number, formulaOf: FormulaOf): Shown | undefined {
  const shown = cell.portNets("output").flatMap((output) => {
    const literal = literalOf(formulaOf(output));
    return literal?.net === stored ? [{ output, inverted: literal.active === 0 }] : [];
  });
  return shown.find(({ output }) => !INVERTED.test(cell.names[output])) ?? shown.find(({ inverted }) => !inverted);
}

export function showsTrue(cell: Module, shown: Shown | undefined): boolean {
  return shown !== undefined && !INVERTED.test(cell.names[shown.output]);
}

const agree = (first: Formula, second: Formula): boolean => levelOf(joined("xor", [first, second])) === 0;

/**
 * The value of `twin` in terms of `bit`, which is that of `first`, if it only stores that again. `formulasWith` gives
 * the cell's nets under an assumed value of the twin.
 */
export function twinValue(
  first: FlipFlop,
  twin: FlipFlop,
  bit: Formula,
  formulasWith: (twin: Formula) => FormulaOf,
): Formula | undefined {
  if (first.powerup + twin.powerup !== "xx" || first.clock === undefined || twin.clock === undefined) return undefined;
  if ([first, twin].some(({ controls }) => controls?.some(({ value }) => typeof value === "number"))) return undefined;
  for (const same of [1, 0] as const) {
    const at = formulasWith(isAt(bit, same));
    const edgeOf = ({ clock, falling }: FlipFlop): Formula => isAt(at(clock as number), falling ? 0 : 1);
    const [own, other] = [forcedBy(first, at), forcedBy(twin, at)];
    if (!agree(edgeOf(first), edgeOf(twin)) || !agree(isAt(at(first.next), same), at(twin.next))) continue;
    if (!agree(joined("or", own), joined("or", other))) continue;
    // Under a set and a reset at once, the two may part.
    const [low, high] = [joined("and", [other[0], own[same]]), joined("and", [other[1], own[1 - same]])];
    const parted = joined("or", [low, high]);
    const alike = joined("and", [joined("or", own), not(parted)]);
    if (levelOf(parted) === 0) return isAt(bit, same);
    if (levelOf(alike) !== 0 && byPriority(own).length === 2 && !literalOf(parted))
      return choice(low, ZERO, choice(high, ONE, isAt(bit, same)));
  }
  return undefined;
}
