import { memoized } from "../../support/memo.js";
import { readModels } from "../blif/models.js";
import { flatten } from "../design/flatten.js";
import { byName, dropUndefinedCells, type FindCell, usedModules } from "../design/hierarchy.js";
import type { Instance, Module } from "../design/module.js";
import { type Elaborated, netlistOf, type NetlistOptions } from "../design/netlist.js";
import type { Source } from "../source.js";
import { readModules } from "../verilog/modules.js";
import { type Macros, NotGateLevel } from "../verilog/tokens.js";
import { builtInCell } from "./built-in.js";
import { readGenlib } from "./genlib.js";
import { readLiberty } from "./liberty.js";
import { asMacros } from "./macros.js";

/** The macros by which a Verilog library chooses its models without timing. */
const UNTIMED = { FUNCTIONAL: "", UNIT_DELAY: "" };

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

/**
 * The netlist of `top`. A cell is looked for among `modules`, then in each library, then among those of Yosys and ABC;
 * a black box gives way to a later definition.
 */
export function assemble(top: Module, modules: readonly Module[], options: DesignOptions & NetlistOptions): Elaborated {
  const own = byName(modules);
  const cells = new Map<string, Module>(own);
  const macros: Macros = new Map(Object.entries({ ...UNTIMED, ...options.defines }));
  for (const cell of options.libraries.flatMap((library) => cellsOf(library, macros))) {
    cell.isCell = true;
    if (cells.get(cell.name)?.blackBox ?? true) cells.set(cell.name, cell);
  }
  const resolve = ({ cell: name, parameters, line }: Instance): Module | undefined => {
    const cell = cells.get(name) ?? builtInCell(name);
    if (!cell || !parameters) return cell;
    if (cell.specialize) return cell.specialize(parameters);
    throw new NotGateLevel("an instance with parameters is not gate-level Verilog", { place: top.place(line, "#") });
  };
  const found = new Map<string, Module | undefined>();
  const findCell: FindCell = (instance) => {
    const key = instance.parameters ? JSON.stringify([instance.cell, ...instance.parameters]) : instance.cell;
    if (!found.has(key)) found.set(key, resolve(instance));
    return found.get(key);
  };
  usedModules(top, findCell);
  const prepared = memoized((cell: Module) => (cell.isCell ? asMacros(flatten(cell, findCell)) : cell));
  const flat = flatten(top, (instance) => {
    const cell = findCell(instance);
    return cell && prepared(cell);
  });
  dropUndefinedCells(flat);
  return netlistOf(flat, options);
}
