import { freeResetNotes, holdNotes, powerupNotes, resetStateNotes } from "../circuit/assumptions.js";
import type { Circuit } from "../circuit/circuit.js";
import type { Fault } from "../circuit/fault.js";
import type { Faults } from "../circuit/fault-models.js";
import { defies, type Held, heldPatterns } from "../circuit/held-circuit.js";
import { heldBits, type Hold } from "../circuit/hold.js";
import { checkedRows } from "../circuit/patterns.js";
import { startsUnknown } from "../circuit/start.js";
import type { ExactObservation } from "../statespace/grade/grader.js";
import type { EngineName, SearchProblem } from "../statespace/search/test-search.js";
import type { AnalysisOptions } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import type { Mode } from "./classification.js";
import { completionNotes } from "./completion-notes.js";

export interface ClassifyOptions extends AnalysisOptions {
  /** Default: a table's transition faults, or a netlist's collapsed stuck-at faults. */
  readonly faults?: Faults;
  /** Synchronization mode: the sequence that operation always begins with. */
  readonly powerup?: readonly string[];
  /** Power-up reset: `"reset"`, a state's name or bits. With neither this nor `powerup`, the mode is free. */
  readonly start?: string;
  /** Inputs that keep one value in every cycle of every test. */
  readonly hold?: Hold;
  /** `"single"` asks for tests under a single observation time, where they exist. The classes stay the same. */
  readonly observe?: ExactObservation;
  /** Default: explicit where states are few. The classes do not depend on it. */
  readonly engine?: EngineName;
}

/** The options, checked. */
export interface Setting extends Pick<SearchProblem, "prefix" | "single" | "engine"> {
  readonly mode: Mode;
  readonly start: string;
  readonly held: Held;
}

function prefixOf(good: Circuit, powerup: readonly string[], held: Held): readonly string[] {
  const given = checkedRows(good, powerup, "powerup");
  const defiant = given.findIndex((row) => defies(row, held));
  if (defiant >= 0)
    throw new InputError(`pattern ${defiant + 1} of the power-up sequence gives a held input its other value`, {
      subject: "powerup",
      hint: 'hold fixes an input in every cycle; to begin after a reset, use start = "reset"',
    });
  const prefix = heldPatterns(given, held);
  if (prefix.some((row) => row.includes("x")))
    throw new InputError("a power-up sequence may hold only 0 and 1", { subject: "powerup" });
  return prefix;
}

/** The good circuit comes first. */
export function settingOf(circuits: readonly Circuit[], options: ClassifyOptions): Setting {
  const { powerup, observe = "multiple", engine, start = options.faults === "powerup" ? "reset" : "unknown" } = options;
  const [good] = circuits;
  const sequential = circuits.filter(({ flipflops }) => flipflops.length > 0);
  if (observe !== "single" && observe !== "multiple")
    throw new InputError('observe is "single" or "multiple" here', { subject: "observe" });
  if (engine !== undefined && engine !== "explicit" && engine !== "symbolic")
    throw new InputError('engine is "explicit" or "symbolic"', { subject: "engine" });
  const stray = powerup ? "powerup" : engine ? "engine" : undefined;
  if (stray && sequential.length === 0)
    throw new InputError(`${good.name} has no flip-flops, so ${stray} does not apply`, { subject: stray });
  const anywhere = startsUnknown(good, start);
  if (powerup && !anywhere) {
    const hint =
      "powerup is for a circuit that wakes in any state; start and power-up faults are for one with a power-up reset";
    throw new InputError("a power-up sequence and a power-up reset are different modes", { subject: "powerup", hint });
  }
  const held = heldBits(good, options.hold);
  const prefix = prefixOf(good, powerup ?? [], held);
  const mode =
    sequential.length === 0 ? "combinational" : !anywhere ? "reset" : prefix.length > 0 ? "synchronization" : "free";
  return { mode, start: anywhere ? "unknown" : start, prefix, held, single: observe === "single", engine };
}

export function notesOn(circuits: readonly Circuit[], faults: readonly Fault[], setting: Setting): string[] {
  const [[good], { mode, start, held }] = [circuits, setting];
  return [
    ...(mode === "combinational" ? [] : completionNotes(circuits)),
    ...powerupNotes(good, start, faults),
    ...resetStateNotes(good, start),
    ...freeResetNotes(good, held),
    ...holdNotes(good, held),
  ];
}
