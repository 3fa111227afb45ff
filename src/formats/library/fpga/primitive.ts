import type { Parameters } from "../../design/module.js";

/** A cell whose function its maker has fixed, as a model in Verilog. */
export interface Primitive {
  /** Declarations, as in a module's head. */
  readonly ports: string;
  /** Declarations, each without the word `parameter`. */
  readonly parameters?: readonly string[];
  /** The parameter that holds its truth table, without which an instance means nothing. */
  readonly table?: string;
  /** A function gives nothing for a mode that has no model. */
  readonly body: string | ((parameters: Parameters) => string | undefined);
}

export interface Family {
  /** Follows "primitives of". */
  readonly maker: string;
  find(name: string): Primitive | undefined;
}

/** `I2, I1, I0` for a stem and 3. */
export const pins = (stem: string, count: number): string =>
  Array.from({ length: count }, (_, i) => `${stem}${count - 1 - i}`).join(", ");

/** A parameter's text, in lower case and without its quotes. */
export const textOf = (parameters: Parameters, name: string): string | undefined =>
  parameters.get(name)?.replaceAll('"', "").toLowerCase();
