import { type Circuit, isCircuit } from "../../circuit/circuit.js";
import type { Fault } from "../../circuit/fault.js";
import { checkedRows } from "../../circuit/patterns.js";
import { isPinsOnly } from "../../circuit/sealed.js";
import { InputError } from "../../support/errors.js";
import { kindOf } from "../fields.js";
import { viewOf } from "../presentation.js";
import type { Scene } from "../view.js";
import type { Picture } from "./picture.js";
import { schematic } from "./schematic.js";
import { stateDiagram } from "./state-diagram.js";

export interface ShowOptions {
  /** Default: states for a state table, else the schematic. */
  readonly kind?: "schematic" | "states";
  /** Input bits, whose values and sensitized paths are drawn. */
  readonly pattern?: string;
  /** The state in which `pattern` is applied: a name, bits, `"reset"` or `"unknown"`. */
  readonly state?: string;
  /** Faults to mark and to follow, without injecting them. */
  readonly faults?: readonly Fault[];
  /** The pattern of a simulation to draw, from 1. Default: the first that fails, else the first. */
  readonly cycle?: number;
  /** Of an explanation that has steps: how many of them are done. Default: all. */
  readonly step?: number;
  /** Draws each macro of up to four inputs as its truth table. */
  readonly tables?: boolean;
  /** A second circuit, which is drawn with its differences from the first marked. */
  readonly against?: Circuit;
  /** The nets or states at the centre of an excerpt. */
  readonly around?: string | readonly string[];
  /** The most macros or states that are drawn whole. */
  readonly limit?: number;
}

const DEFAULT_LIMITS = { schematic: 60, states: 20 } as const;

export function sceneOf(value: unknown, { cycle, step, pattern, state, faults, tables, against }: ShowOptions): Scene {
  const view = viewOf(value);
  if (!view?.scene)
    throw new InputError(`${kindOf(value)} has no circuit to show`, {
      hint: "show takes a circuit, a simulation or a diagnosis; plot draws charts",
    });
  if (cycle !== undefined && view.tag !== "Simulation")
    throw new InputError("only a simulation has cycles", { subject: "cycle" });
  if (step !== undefined && !view.sceneAt)
    throw new InputError(`${kindOf(value)} has no steps to show`, { subject: "step" });
  const first = (step !== undefined && view.sceneAt?.(value, step)) || view.scene(value, cycle);
  if (against && !isCircuit(value)) throw new InputError(`against takes two circuits, and this is ${kindOf(value)}`);
  const own: Scene = against ? { circuit: against, reference: first.circuit } : first;
  if (isPinsOnly(own.circuit))
    throw new InputError(`${own.circuit.name} is sealed, so there is nothing to show but its pins`, {
      hint: "show its model",
    });
  if (pattern !== undefined) checkedRows(own.circuit, [pattern], "pattern");
  return {
    ...own,
    pattern: pattern ?? own.pattern,
    faults: faults ?? own.faults,
    tables: tables ?? own.tables,
    ...(state !== undefined && { state, faultyState: undefined }),
  };
}

/** A schematic or a state diagram of a circuit, or of a result that has one; of a large circuit, the part that matters. */
export async function show(value: unknown, options: ShowOptions = {}): Promise<Picture> {
  const scene = sceneOf(value, options);
  const marked = [scene.faults ?? [], scene.candidates ?? [], Object.values(scene.classes ?? {})].flat(2);
  const inGates = scene.tables || scene.labels || marked.some(({ kind }) => kind !== "transition");
  const kind = options.kind ?? (scene.circuit.table && !inGates ? "states" : "schematic");
  const draw = kind === "states" ? stateDiagram : schematic;
  return draw(scene, [options.around ?? []].flat(), options.limit ?? DEFAULT_LIMITS[kind]);
}
