import { memoized } from "../../support/memo.js";
import { readModels } from "../blif/models.js";
import { flatten } from "../design/flatten.js";
import { byName, dropUndefinedCells, usedModules } from "../design/hierarchy.js";
import type { Module } from "../design/module.js";
import { type Elaborated, netlistOf, type NetlistOptions } from "../design/netlist.js";
import type { Source } from "../source.js";
import { readModules } from "../verilog/modules.js";
import type { Macros } from "../verilog/tokens.js";
import { Cells } from "./cells.js";
import { readGenlib } from "./genlib.js";
import { readLiberty } from "./liberty/read.js";
import { asMacros } from "./macros.js";

/** The macros by which a Verilog library chooses its models without timing. */
export const UNTIMED = ["FUNCTIONAL", "UNIT_DELAY"];

export interface DesignOptions {
  readonly top?: string;
  /** Files of cells. */
  readonly libraries: readonly Source[];
  /** The text of each macro that Verilog files start with. */
  readonly defines?: Readonly<Record<string, string>>;
  readonly scan?: boolean;
}

/** By content, since `.lib` is used for more than one of them. */
export function libraryKind({ text }: Source): "verilog" | "liberty" | "genlib" | "blif" | undefined {
  if (/\blibrary\s*\([^(){]*\)\s*\{/.test(text)) return "liberty";
  if (/^[ \t]*(?:GATE|LATCH)\s+\S+\s+[\d.]/m.test(text)) return "genlib";
  if (/^[ \t]*\.(?:model|names)\s[^(]*$/m.test(text) && !/\bendmodule\b/.test(text)) return "blif";
  return /\bend(?:module|primitive|package)\b|`(?:define|include)\b/.test(text) ? "verilog" : undefined;
}

function cellsOf(library: Source, macros: Macros): Module[] {
  const kind = libraryKind(library);
  if (!kind) {
    const hint = "a library is Verilog, Liberty, genlib or BLIF";
    throw library.error(`${library.file} defines no cells`, 1, { hint });
  }
  if (kind === "verilog") return readModules(library, macros, true);
  return { liberty: readLiberty, genlib: readGenlib, blif: readModels }[kind](library);
}

/** The netlist of `top`, whose instances are of `modules`, of the libraries' cells and of the built-in ones. */
export function assemble(top: Module, modules: readonly Module[], options: DesignOptions & NetlistOptions): Elaborated {
  const macros: Macros = new Map(Object.entries(options.defines ?? {}));
  for (const name of UNTIMED) if (!macros.has(name)) macros.set(name, "");
  const cells = new Cells(
    byName(modules),
    options.libraries.flatMap((library) => cellsOf(library, macros)),
  );
  usedModules(top, cells.find);
  for (const note of cells.notes()) top.source.remarks.note(note);
  const prepared = memoized((cell: Module) => (cell.isCell ? asMacros(flatten(cell, cells.find)) : cell));
  const flat = flatten(top, (instance, parent) => {
    const cell = cells.find(instance, parent);
    return cell && prepared(cell);
  });
  dropUndefinedCells(flat);
  return netlistOf(flat, options);
}
