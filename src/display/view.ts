import type { TopLevelSpec } from "vega-lite";
import type { Circuit } from "../circuit/circuit.js";
import type { Fault } from "../circuit/fault.js";
import type { Situation } from "../explain/signals.js";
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

/** Texts beside a schematic's wires, in place of values: by net, by pin (an index of `fanins`) or by output. */
export type Labels = (place: "nets" | "pins" | "outputs", index: number) => string | undefined;

/** What `show` draws for a value: a circuit, and what to mark in it. */
export interface Scene extends Situation {
  /** The circuit whose differences from this one are marked. */
  readonly reference?: Circuit;
  /** Faults that are marked in the colour of their class, and not followed. */
  readonly classes?: Readonly<Partial<Record<"partial" | "redundant" | "unknown", readonly Fault[]>>>;
  /** Nets to look at, and what the legend calls them. */
  readonly highlight?: { readonly nets: readonly number[]; readonly meaning: string };
  readonly labels?: Labels;
  /** Whether small macros are drawn as their truth tables. */
  readonly tables?: boolean;
  /** Lines under the title. */
  readonly remarks?: readonly string[];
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
  /** Of work that is shown step by step: the scene after a step, from 1, or at 0 before the first. */
  sceneAt?(value: T, step: number): Scene;
}
