import { checkLimit, LIMITS } from "../../support/limits.js";
import { listed } from "../../support/words.js";
import type { Connection, Instance, Module } from "./module.js";
import { isSupply, supplyLevel } from "./supplies.js";

export type FindCell = (instance: Instance, parent: Module) => Module | undefined;

/** What a module is, wherever it stands. */
function contentOf({ names, ports, gates, flipflops, latches, threeStates, pulls, instances }: Module): string {
  return JSON.stringify(
    [names, ports, gates, flipflops, latches, threeStates, pulls, instances],
    (key, value: unknown) => (key === "line" ? undefined : value instanceof Map ? [...value] : value),
  );
}

/** A module may be defined again in the same way, and a black box gives way to a definition. */
export function byName(modules: readonly Module[]): Map<string, Module> {
  const named = new Map<string, Module>();
  for (const module of modules) {
    const { name, line, source } = module;
    const earlier = named.get(name);
    if (!earlier || (earlier.blackBox && !module.blackBox)) named.set(name, module);
    else if (!module.blackBox) {
      const refusal = earlier.refusal ?? module.refusal;
      if (refusal) earlier.refusal = refusal;
      else if (contentOf(earlier) !== contentOf(module)) {
        const where = `line ${earlier.line}${earlier.source === source ? "" : ` of ${earlier.source.file}`}`;
        throw module.error(`${name} is already defined on ${where}`, line, { word: name });
      }
    }
  }
  return named;
}

/** Takes the instances that flattening left, those of undefined cells. Only one on supplies alone can be done without. */
export function dropUndefinedCells(flat: Module): void {
  const isPower = ({ port = "", nets }: Connection): boolean =>
    supplyLevel(port) !== undefined || nets.every((net) => flat.supplies.has(net) || isSupply(flat.names[net]));
  const markPins = ({ connections }: Instance): void => {
    for (const { port = "", nets } of connections) for (const net of nets) flat.markSupply(net, supplyLevel(port));
  };
  for (const instance of flat.instances) if (instance.connections.every(isPower)) markPins(instance);
  const namesOf = (instances: readonly Instance[]): string[] => [...new Set(instances.map(({ cell }) => cell))].sort();
  const missing = flat.instances.filter(({ connections }) => !connections.every(isPower));
  if (missing.length > 0) {
    const [[{ cell, line }], names] = [missing, namesOf(missing)];
    const subject = names.length === 1 ? `cell ${cell} is` : `cells ${listed(names, "and", 40)} are`;
    const hint = cell.startsWith("$")
      ? "run techmap in Yosys before writing the file"
      : 'name the file that defines the cells: with library = "cells.v" (or .lib, .genlib, .blif)';
    throw flat.error(`${subject} not defined`, line, { word: cell, hint });
  }
  if (flat.instances.length > 0)
    flat.source.remarks.note(`left out as undefined cells on supplies alone: ${listed(namesOf(flat.instances))}`);
  flat.instances = [];
}

interface Measure {
  gates: number;
  pins: number;
  depth: number;
}

/** That of a module without its instances. */
function ownMeasure({ gates, flipflops, threeStates, latches, instances }: Module): Measure {
  const parts = gates.length + flipflops.length + threeStates.length + latches.length;
  const pins = gates.reduce((sum, { inputs }) => sum + inputs.length, 0);
  return { gates: instances.length > 0 ? parts : Math.max(1, parts), pins, depth: 0 };
}

/**
 * The modules under `top` and itself, each after those that it holds. Refuses, before anything is expanded, a
 * design that holds itself, or would be too deep or too large.
 */
export function usedModules(top: Module, findCell: FindCell): Module[] {
  const measured = new Map<Module, Measure>();
  const path = [{ module: top, done: 0, ...ownMeasure(top) }];
  while (path.length > 0) {
    const frame = path[path.length - 1];
    const { module } = frame;
    for (const limit of ["gates", "pins"] as const)
      if (frame[limit] > LIMITS[limit].most) checkLimit(limit, frame[limit], { place: module.place(module.line) });
    const instance = module.instances.at(frame.done);
    if (!instance) {
      measured.set(module, frame);
      path.pop();
      continue;
    }
    const cell = findCell(instance, module);
    const known = cell && measured.get(cell);
    const depth = path.length + (known?.depth ?? 0);
    if (depth > LIMITS.nesting.most) checkLimit("nesting", depth, { place: module.place(instance.line) });
    if (cell && !known) {
      const loop = path.findIndex((other) => other.module === cell);
      if (loop >= 0) {
        const others = path.slice(loop + 1).map((other) => other.module.name);
        const message = `${cell.name} instantiates itself${others.length > 0 ? ` through ${listed(others)}` : ""}`;
        throw module.error(message, instance.line, { word: cell.name });
      }
      path.push({ module: cell, done: 0, ...ownMeasure(cell) });
      continue;
    }
    frame.done++;
    frame.gates += known?.gates ?? 1;
    frame.pins += known?.pins ?? 0;
    for (const { nets } of instance.connections) frame.pins += instance.element ? 1 : nets.length;
    frame.depth = Math.max(frame.depth, (known?.depth ?? 0) + 1);
  }
  for (const module of measured.keys()) if (module.refusal) throw module.refusal();
  return [...measured.keys()];
}
