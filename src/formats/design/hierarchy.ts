import { InputError } from "../../support/errors.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { didYouMean, listed } from "../../support/words.js";
import type { Source } from "../source.js";
import type { Instance, Module } from "./module.js";

export type FindCell = (name: string) => Module | undefined;

export function byName(modules: readonly Module[]): Map<string, Module> {
  const named = new Map<string, Module>();
  for (const module of modules) {
    const earlier = named.get(module.name);
    if (earlier)
      throw module.source.error(`${module.name} is already defined on line ${earlier.line}`, module.line, {
        word: module.name,
      });
    named.set(module.name, module);
  }
  return named;
}

export function moduleNamed<Kind extends Module>(modules: readonly Kind[], top: string, { file }: Source): Kind {
  const found = modules.find((module) => module.name === top);
  if (found) return found;
  const names = modules.map((module) => module.name);
  const hint = didYouMean(top, names) ?? `it has ${listed(names) || "none"}`;
  throw new InputError(`${file} has no module ${top}`, { subject: "top", hint });
}

function missingCellsError(missing: ReadonlyMap<string, readonly [Module, Instance]>): InputError {
  const [[parent, { cell, line }]] = missing.values();
  const names = [...missing.keys()].sort();
  const subject = names.length === 1 ? `cell ${cell} is` : `cells ${listed(names, "and", 40)} are`;
  const hint = 'name the file that defines the cells: with library = "cells.v" (or .lib, .genlib, .blif)';
  return parent.source.error(`${subject} not defined`, line, { word: cell, hint });
}

/**
 * The modules under `top` and itself, each after those that it holds. Refuses, before anything is expanded, a
 * design that lacks a cell, holds itself, or would be too deep or too large.
 */
export function usedModules(top: Module, findCell: FindCell): Module[] {
  const measured = new Map<Module, { size: number; depth: number }>();
  const missing = new Map<string, readonly [Module, Instance]>();
  const path = [{ module: top, done: 0, size: 0, depth: 0 }];
  while (path.length > 0) {
    const frame = path[path.length - 1];
    const { module } = frame;
    const instance = module.instances.at(frame.done);
    if (!instance) {
      const size = frame.size + Math.max(1, module.gates.length + module.flipflops.length);
      if (size > LIMITS.gates.most) checkLimit("gates", size, { place: module.source.place(module.line) });
      measured.set(module, { size, depth: frame.depth });
      path.pop();
      continue;
    }
    const cell = findCell(instance.cell);
    const known = cell && measured.get(cell);
    const depth = path.length + (known?.depth ?? 0);
    if (depth > LIMITS.nesting.most) checkLimit("nesting", depth, { place: module.source.place(instance.line) });
    if (cell && !known) {
      const loop = path.findIndex((other) => other.module === cell);
      if (loop >= 0) {
        const others = path.slice(loop + 1).map((other) => other.module.name);
        const message = `${cell.name} instantiates itself${others.length > 0 ? ` through ${listed(others)}` : ""}`;
        throw module.source.error(message, instance.line, { word: cell.name });
      }
      path.push({ module: cell, done: 0, size: 0, depth: 0 });
      continue;
    }
    if (!cell && !missing.has(instance.cell)) missing.set(instance.cell, [module, instance]);
    frame.done++;
    frame.size += known?.size ?? 0;
    frame.depth = Math.max(frame.depth, (known?.depth ?? 0) + 1);
  }
  for (const module of measured.keys()) if (module.refusal) throw module.refusal();
  if (missing.size > 0) throw missingCellsError(missing);
  return [...measured.keys()];
}
