import { findNet, isMacro, type Netlist } from "../circuit/netlist.js";
import type { Counts as PackedCounts } from "../simulate/sensitize/counts.js";

/** Patterns that are erroneous or ok, and that sensitize a site or leave it unsensitized. */
export interface Counts {
  readonly es: number;
  readonly eu: number;
  readonly os: number;
  readonly ou: number;
}

export interface RowCounts extends Counts {
  readonly macro: string;
  readonly minterm: string;
}

export interface PinCounts extends Counts {
  readonly macro: string;
  /** The net that drives the pin. */
  readonly pin: string;
}

/** Every row of a narrow macro, and the rows that occur of a wide one. */
export function rowCounts({ names }: Netlist, { rows }: PackedCounts): RowCounts[] {
  const { start, counts } = rows;
  const all: RowCounts[] = [];
  names.forEach((macro, net) => {
    for (let row = start[net], at = 4 * row; row < start[net + 1]; row++, at += 4) {
      const minterm = rows.minterm(net, row);
      all.push({ macro, minterm, es: counts[at], eu: counts[at + 1], os: counts[at + 2], ou: counts[at + 3] });
    }
  });
  return all;
}

/** One entry for each of `fanins`, in that order. */
export function pinCounts({ names, fanins, faninStart }: Netlist, { pins }: PackedCounts): PinCounts[] {
  const all: PinCounts[] = [];
  names.forEach((macro, net) => {
    for (let pin = faninStart[net], at = 4 * pin; pin < faninStart[net + 1]; pin++, at += 4)
      all.push({ macro, pin: names[fanins[pin]], es: pins[at], eu: pins[at + 1], os: pins[at + 2], ou: pins[at + 3] });
  });
  return all;
}

/** A row or a pin (from 0) that some failing pattern sensitizes. */
export interface SensitizedSite {
  readonly net: number;
  readonly es: number;
  /** The patterns that speak against it: `eu + os` for a row, and `eu` for a pin, whose source may be right by chance. */
  readonly against: number;
}

/** What the paper's rules need of the counts. Sites with `es = 0` are left out: no rule may choose one. */
export interface Tally {
  readonly errors: number;
  readonly rows: readonly (SensitizedSite & { readonly row: string })[];
  readonly pins: readonly (SensitizedSite & { readonly pin: number })[];
}

/** `counts` are those of `edited`; the tally is in the numbers, and the order, of `model`. */
export function tallyOf(model: Netlist, edited: Netlist, counts: PackedCounts): Tally {
  const [rows, pins]: [Tally["rows"][number][], Tally["pins"][number][]] = [[], []];
  const { start, counts: ofRows } = counts.rows;
  model.names.forEach((name, net) => {
    if (!isMacro(model, net)) return;
    const now = findNet(edited, name) as number;
    for (let row = start[now], at = 4 * row; row < start[now + 1]; row++, at += 4) {
      if (ofRows[at] > 0)
        rows.push({
          net,
          row: counts.rows.minterm(now, row),
          es: ofRows[at],
          against: ofRows[at + 1] + ofRows[at + 2],
        });
    }
    for (let pin = 0, at = 4 * edited.faninStart[now]; at < 4 * edited.faninStart[now + 1]; pin++, at += 4)
      if (counts.pins[at] > 0) pins.push({ net, pin, es: counts.pins[at], against: counts.pins[at + 1] });
  });
  return { errors: counts.errors, rows, pins };
}
