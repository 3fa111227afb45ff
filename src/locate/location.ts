import type { Circuit } from "../circuit/circuit.js";
import { unpackVectors, type Vectors } from "../circuit/vectors.js";
import { countSteps } from "../simulate/sensitize/counts.js";
import { lazy } from "../support/memo.js";
import { finish } from "../support/steps.js";
import { type Tagged, tagged, withHidden } from "../support/tag.js";
import { type PinCounts, pinCounts, type RowCounts, rowCounts } from "./counts.js";
import { type Step, stepsOf } from "./edit-sequence.js";
import { type Edits, faultsOf, type NetlistFault, pinText } from "./edits.js";
import type { Evidence } from "./evidence.js";
import type { ErrorKind, LocateMethod, Settings } from "./options.js";
import type { PaperCandidate, Rule } from "./paper.js";

export interface Candidate {
  /** Injected together into the model, these make it behave like the observed side. */
  readonly faults: readonly NetlistFault[];
  readonly kind: "macro" | "wire" | "mixed";
  /** With the faults in it, the model matches on every pattern. */
  readonly verified: boolean;
  /** With the faults in it, the model is equivalent to the observed circuit. */
  readonly proved: boolean;
  /** `"paper"` only: the section whose rule gave the candidate. */
  readonly rule?: Rule;
  /** `"paper"` only: the pins that a pin rule names, such as `g3->g5`. */
  readonly pins?: readonly string[];
}

export interface Location extends Tagged<"Location"> {
  readonly method: LocateMethod;
  /** How many patterns were used, the generated ones included. */
  readonly patterns: number;
  /** How many of them fail. */
  readonly errors: number;
  /** `best` makes the model match on every pattern. */
  readonly solved: boolean;
  /** `best` makes the model equivalent to the observed circuit. */
  readonly proved: boolean;
  /** It is proved that no explanation of the kinds asked for has fewer edits than `best`. */
  readonly minimal: boolean;
  /** The budget ran out, so there may be more candidates, or smaller ones. */
  readonly cutoff: boolean;
  /** The list of candidates was long enough, and more were left out. */
  readonly truncated: boolean;
  readonly best: readonly NetlistFault[];
  readonly candidates: readonly Candidate[];
  readonly counts: readonly RowCounts[];
  readonly pins: readonly PinCounts[];
  /** The rounds of the greedy procedure where it ran, else the edits of `best`. */
  readonly steps: readonly Step[];
  /** The patterns that were added to the given ones. */
  readonly generated: readonly string[];
  /** Not enumerable: what was asked, for displays. */
  readonly asked: Question;
}

export interface Question {
  readonly model: Circuit;
  readonly observed: string;
  readonly errors: ErrorKind;
  readonly limit: number;
  /** One failing pattern, if there is any. */
  readonly failing?: string;
}

/** What either method found. */
export interface Findings {
  readonly evidence: Evidence;
  readonly generated: Vectors;
  readonly errors: number;
  readonly candidates: readonly (Omit<PaperCandidate, "rule"> & { readonly rule?: Rule; readonly proved: boolean })[];
  /** With no failing pattern: the two sides are equivalent. */
  readonly equivalent: boolean;
  /** No explanation has fewer edits. */
  readonly atLeast: number;
  readonly rounds?: Edits;
  readonly truncated?: boolean;
  readonly cutOff: boolean;
}

function kindOf(edits: Edits): Candidate["kind"] {
  const rows = edits.filter(({ at }) => at === "row").length;
  return rows === edits.length ? "macro" : rows === 0 ? "wire" : "mixed";
}

function candidateOf({ netlist }: Circuit, found: Findings["candidates"][number]): Candidate {
  const { edits, verified, proved, rule, pins: named } = found;
  const candidate = { faults: faultsOf(netlist, edits), kind: kindOf(edits), verified, proved };
  if (!rule) return candidate;
  const pins = named?.pins.map((pin) => pinText(netlist, named.net, pin));
  return { ...candidate, rule, ...(pins && { pins }) };
}

export function locationOf(asked: Question, { method }: Settings, findings: Findings): Location {
  const { model } = asked;
  const { evidence, errors, rounds } = findings;
  const candidates = findings.candidates.map((found) => candidateOf(model, found));
  const first = candidates.at(0);
  const solved = errors === 0 || first?.verified === true;
  const packed = lazy(() => finish(countSteps(model.netlist, evidence.inputs, evidence.expected)));
  const counts = lazy(() => rowCounts(model.netlist, packed()));
  const pins = lazy(() => pinCounts(model.netlist, packed()));
  const steps = lazy(() => stepsOf(model.netlist, evidence, rounds ?? findings.candidates.at(0)?.edits ?? []));
  const generated = lazy(() => unpackVectors(findings.generated));
  const location = tagged("Location", {
    method,
    patterns: evidence.inputs.count,
    errors,
    solved,
    proved: first?.proved ?? findings.equivalent,
    minimal: solved && (first?.faults.length ?? 0) <= findings.atLeast,
    cutoff: findings.cutOff,
    truncated: findings.truncated ?? false,
    best: first?.faults ?? [],
    candidates,
    get counts() {
      return counts();
    },
    get pins() {
      return pins();
    },
    get steps() {
      return steps();
    },
    get generated() {
      return generated();
    },
  });
  return withHidden(location, { asked });
}
