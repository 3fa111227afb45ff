import type { Netlist } from "../../circuit/netlist.js";
import { memoized } from "../../support/memo.js";
import { readModels } from "../blif/models.js";
import { flatten } from "../design/flatten.js";
import { byName, usedModules } from "../design/hierarchy.js";
import type { Module } from "../design/module.js";
import { netlistOf } from "../design/netlist.js";
import type { Source } from "../source.js";
import { readModules } from "../verilog/modules.js";
import { NotGateLevel } from "../verilog/tokens.js";
import { builtInCell } from "./built-in.js";
import { readGenlib } from "./genlib.js";
import { readLiberty } from "./liberty.js";
import { asMacros } from "./macros.js";

/** The macros by which a Verilog library chooses its models without timing. */
const UNTIMED = ["FUNCTIONAL", "UNIT_DELAY"];

export interface DesignOptions {
  readonly top?: string;
  /** Files of cells. */
  readonly libraries: readonly Source[];
}

/** By content, since `.lib` is used for more than one of them. */
export function libraryKind({ text }: Source): "verilog" | "liberty" | "genlib" | "blif" | undefined {
  if (/\blibrary\s*\([^(){]*\)\s*\{/.test(text)) return "liberty";
  if (/^[ \t]*(?:GATE|LATCH)\s+\S+\s+[\d.]/m.test(text)) return "genlib";
  if (/^[ \t]*\.(?:model|names)\s[^(]*$/m.test(text) && !/\bendmodule\b/.test(text)) return "blif";
  return /\bend(?:module|primitive|package)\b|`(?:define|include)\b/.test(text) ? "verilog" : undefined;
}

function cellsOf(library: Source): Module[] {
  const kind = libraryKind(library);
  if (!kind) {
    const hint = "a library is Verilog, Liberty, genlib or BLIF";
    throw library.error(`${library.file} defines no cells`, 1, { hint });
  }
  if (kind === "verilog") return readModules(library, UNTIMED);
  return { liberty: readLiberty, genlib: readGenlib, blif: readModels }[kind](library);
}

/**
 * The netlist of `top`. A cell is looked for among `modules`, then in each library, then among those of Yosys and ABC;
 * a black box gives way to a later definition.
 */
export function assemble(
  top: Module,
  modules: readonly Module[],
  libraries: readonly Source[],
  isSupply?: (name: string) => boolean,
): Netlist {
  const own = byName(modules);
  const cells = new Map<string, Module | undefined>(own);
  for (const cell of libraries.flatMap(cellsOf)) if (cells.get(cell.name)?.blackBox ?? true) cells.set(cell.name, cell);
  const findCell = (name: string): Module | undefined => {
    if (!cells.has(name)) cells.set(name, builtInCell(name));
    return cells.get(name);
  };
  for (const module of usedModules(top, findCell)) {
    const tuned = module.instances.find(({ cell, parameterized }) => parameterized && !findCell(cell)?.takesDelay);
    if (tuned)
      throw new NotGateLevel("an instance with parameters is not gate-level Verilog", {
        place: module.source.place(tuned.line, "#"),
      });
  }
  const prepared = memoized((cell: Module) =>
    own.get(cell.name) === cell && !cell.isCell ? cell : asMacros(flatten(cell, findCell)),
  );
  return netlistOf(
    flatten(top, (name) => prepared(findCell(name) as Module)),
    isSupply,
  );
}
