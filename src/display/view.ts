import type { TopLevelSpec } from "vega-lite";
import type { Circuit } from "../circuit/circuit.js";
import type { Fault } from "../circuit/fault.js";
import type { AnalysisOptions } from "../support/budget.js";

/** Rows are records; a cell may be any value of the language, a fault or a list included. */
export interface Table {
  readonly title?: string;
  readonly rows: readonly object[];
  /** Default: every field of the rows. */
  readonly columns?: readonly string[];
  /** What is saved and plotted, where the table is abridged or formatted for reading. */
  readonly whole?: Table;
}

/** What `show` draws for a value: a circuit, and what to mark in it. */
export interface Scene {
  readonly circuit: Circuit;
  /** Default: the faults injected into the circuit. */
  readonly faults?: readonly Fault[];
  /** Competing explanations, best first; an inner list is one of several edits. All are marked, and the first is followed. */
  readonly candidates?: readonly (Fault | readonly Fault[])[];
  /** Input bits whose values, and sensitized paths, are drawn. */
  readonly pattern?: string;
  /** The flip-flops' bits in that cycle. */
  readonly state?: string;
  /** The state of the faulty circuit in that cycle, where it differs. */
  readonly faultyState?: string;
  /** Which cycle that is, for a glitch. Default: 1. */
  readonly cycle?: number;
}

export interface ChartOptions extends AnalysisOptions {
  /** Where a waveform opens, from 1. */
  readonly cycle?: number;
}

export type Charts<T> = Readonly<
  Record<string, (value: T, options: ChartOptions) => TopLevelSpec | Promise<TopLevelSpec>>
>;

/** How one type of result is displayed. */
export interface View<T = never> {
  /** The result's `Symbol.toStringTag`. */
  readonly tag: string;
  /** A few sentences that say what was found. Line breaks are kept. */
  summary(value: T): string;
  /** Shown under the summary; the first is what `save` writes as `.csv`. Long ones are cut by the display. */
  tables?(value: T): readonly Table[];
  /** By `kind`; the first is the default. The theme is added later. Specs must be valid Vega-Lite 5 too. */
  readonly charts?: Charts<T>;
  /** The same for a list of such results, side by side. */
  readonly listCharts?: Charts<readonly T[]>;
  /** Picks the default chart where the first does not suit this value. */
  defaultChart?(value: T): string;
  /** `cycle` counts from 1, and is given only if the user chose one. */
  scene?(value: T, cycle?: number): Scene;
}
