// Every way to explain all failing patterns at one place, in three values. These tests are exact on the sample.
import { type Cover, flipRow } from "../../circuit/cover.js";
import { completions, unknownCount } from "../../circuit/cube.js";
import { lowerCover, lowerGate } from "../../circuit/lower.js";
import { coverOfGate, Op } from "../../circuit/netlist.js";
import type { Rails } from "../../diagnose/combinational/rails.js";
import { contradictions, type Tolerance } from "../../diagnose/combinational/tolerance.js";
import { isEmpty, type Mask } from "../../simulate/masks.js";
import { setBits } from "../../simulate/trace.js";
import type { Steps } from "../../support/steps.js";
import { constantNets, type Edit, type Edits, type Scope } from "../edits.js";
import type { Allowance } from "../search/one-macro.js";
import { commonCone } from "../search/suspects.js";
import type { TernaryTrial } from "./trial.js";

interface Wire {
  readonly tolerance: Tolerance;
  sources(): readonly number[];
  edit(source: number): Edit;
}

/** The nets that would contradict nothing if they were unknown. No edit of any other can do better than that. */
export function* suspectsOf(trial: TernaryTrial): Steps<number[]> {
  const [nets, suspects] = [commonCone(trial), [] as number[]];
  for (const [done, net] of nets.entries()) {
    if (!trial.isStuck(net) && isEmpty(trial.tolerance(net).ifUnknown)) suspects.push(net);
    if (done % 16 === 15) yield { task: "testing suspects", done, total: nets.length };
  }
  return suspects;
}

function pinTolerance(trial: TernaryTrial, net: number, pin: number): Tolerance {
  const { logic, netlist } = trial.simulator;
  const [none] = logic.zero;
  const failing = (value: Rails): Mask =>
    contradictions(
      trial.tolerance(net),
      lowerGate(logic, netlist, trial.edited(net), trial.pins(net).with(pin, value)),
    );
  return { ifZero: failing(logic.zero), ifOne: failing(logic.not(logic.zero)), ifUnknown: failing([none, none]) };
}

function wiresOf(trial: TernaryTrial, suspects: readonly number[]): Wire[] {
  const { model, wiring, wrongOutputs } = trial;
  const constants = constantNets(model);
  const stems = suspects.map((net): Wire => ({
    tolerance: trial.tolerance(net),
    sources: () => [],
    edit: (source) => ({ at: "stem", net, value: source === constants[0] ? 0 : 1 }),
  }));
  const pins = suspects.flatMap((net) =>
    (trial.isOpenMacro(net) ? wiring.drivers[net] : []).map((_, pin): Wire => ({
      tolerance: pinTolerance(trial, net, pin),
      sources: () => wiring.sourcesFor(net),
      edit: (source) => ({ at: "pin", net, pin, source }),
    })),
  );
  const ports = (wrongOutputs.length === 1 ? wrongOutputs : []).map((output): Wire => ({
    tolerance: trial.tolerances.ofOutput(output),
    sources: () => wiring.sourcesFor(),
    edit: (source) => ({ at: "output", net: model.outputs[output], output, source }),
  }));
  return [...stems, ...pins, ...ports].filter(({ tolerance }) => isEmpty(tolerance.ifUnknown));
}

const coverAt = (trial: TernaryTrial, net: number): Cover => coverOfGate(trial.simulator.netlist, trial.edited(net));

function failingWith(trial: TernaryTrial, net: number, cover: Cover): Mask {
  return contradictions(trial.tolerance(net), lowerCover(trial.simulator.logic, cover, trial.pins(net)));
}

/** Of the cubes that the patterns put on a macro, the one with the fewest unknowns. One of its rows must change. */
function narrowestCube(trial: TernaryTrial, net: number, patterns: Mask): string {
  return setBits(Uint32Array.from(patterns))
    .map((pattern) => trial.cubeAt(net, pattern))
    .reduce((best, cube) => (unknownCount(cube) < unknownCount(best) ? cube : best));
}

/** Every single edit that explains everything, in the order of the two-valued search. Nothing marks a place to pause. */
export function* singleRepairs(
  trial: TernaryTrial,
  suspects: readonly number[],
  scope: Scope,
): Generator<Edit | undefined> {
  const { model } = trial;
  function* rows(tables: boolean): Generator<Edit | undefined> {
    for (const net of scope.rows ? suspects : []) {
      if (!trial.isOpenMacro(net) || (model.ops[net] === Op.Cover) !== tables) continue;
      const cover = coverAt(trial, net);
      for (const row of completions(narrowestCube(trial, net, trial.failing)))
        yield isEmpty(failingWith(trial, net, flipRow(cover, row))) ? { at: "row", net, row } : undefined;
    }
  }
  function* rewired(wires: readonly Wire[], sourcesOf: (wire: Wire) => number[]): Generator<Edit | undefined> {
    for (const wire of wires) {
      for (const source of sourcesOf(wire))
        if (isEmpty(contradictions(wire.tolerance, trial.value(source)))) yield wire.edit(source);
      yield;
    }
  }
  yield* rows(true);
  const wires = scope.wires ? wiresOf(trial, suspects) : [];
  yield* rewired(wires, () => constantNets(model));
  yield* rows(false);
  yield* rewired(wires, (wire) => wire.sources().filter((source) => source < model.names.length));
}

/** The fewest rows of a suspect macro, and at most `most`, that explain everything: branch and bound within `allowance`. */
export function* rowRepair(
  trial: TernaryTrial,
  net: number,
  most: number,
  allowance: Allowance,
): Steps<Edits | undefined> {
  let best: string[] | undefined;
  /** Rows that are flipped already, or that an earlier branch has dealt with. */
  const barred = new Set<string>();
  function* descend(cover: Cover, flipped: string[]): Steps<void> {
    const failing = failingWith(trial, net, cover);
    if (isEmpty(failing)) [best, most] = [flipped, flipped.length - 1];
    if (flipped.length >= most) return;
    const tried: string[] = [];
    for (const row of completions(narrowestCube(trial, net, failing))) {
      if (flipped.length >= most || --allowance.tries < 0) break;
      if (barred.has(row)) continue;
      barred.add(row);
      tried.push(row);
      yield;
      yield* descend(flipRow(cover, row), [...flipped, row]);
    }
    for (const row of tried) barred.delete(row);
  }
  if (trial.isOpenMacro(net)) yield* descend(coverAt(trial, net), []);
  return best?.sort().map((row) => ({ at: "row", net, row }));
}
