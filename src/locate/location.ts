import type { Circuit } from "../circuit/circuit.js";
import type { Fault } from "../circuit/fault.js";
import { unpackVectors, type Vectors, vectorText } from "../circuit/vectors.js";
import type { FaultKind } from "../diagnose/candidates.js";
import type { NextPatterns } from "../diagnose/next-patterns.js";
import type { NextProbe } from "../diagnose/next-probe.js";
import type { Suspect } from "../diagnose/suspects.js";
import { countSteps } from "../simulate/sensitize/counts.js";
import { firstBit, popcount } from "../support/bits.js";
import { addLazyFields, lazy } from "../support/memo.js";
import { finish } from "../support/steps.js";
import { type Tagged, tagged, withHidden } from "../support/tag.js";
import { type PinCounts, pinCounts, type RowCounts, rowCounts } from "./counts.js";
import type { Step } from "./edit-sequence.js";
import type { Evidence } from "./evidence.js";
import type { ErrorKind, LocateMethod, Settings } from "./options.js";
import type { Rule } from "./paper.js";

export interface Candidate {
  /** Injected together into the model, these make it behave like the observed side. */
  readonly faults: readonly Fault[];
  readonly kind: "macro" | "wire" | "mixed" | "bridge" | "upset" | "transition";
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
  readonly best: readonly Fault[];
  readonly candidates: readonly Candidate[];
  readonly counts: readonly RowCounts[];
  readonly pins: readonly PinCounts[];
  /** The rounds of the greedy procedure where it ran, else the edits of `best`. */
  readonly steps: readonly Step[];
  /** The patterns that were added to the given ones. */
  readonly generated: readonly string[];
  /** The single faults that come nearest to explaining the failures, best first. */
  readonly suspects: readonly Suspect[];
  /** What to apply next to split the candidates, if anything was found that does. */
  readonly next: NextPatterns | null;
  readonly probe: NextProbe | null;
  readonly notes: readonly string[];
  /** Not enumerable: it is proved that no pattern tells the candidates apart. */
  readonly alike: boolean;
  /** Not enumerable: what was asked, for displays. */
  readonly asked: Question;
}

export interface Question {
  readonly model: Circuit;
  readonly observed: string;
  readonly errors: ErrorKind;
  readonly limit: number;
  /** Set where a single fault was looked for. */
  readonly kinds?: readonly FaultKind[];
  /** The first failing pattern, if there is any, and its number from 1. */
  readonly failing?: string;
  readonly firstFailing?: number;
}

/** What a search found. Its functions are called once, if a field needs them. */
export interface Findings {
  /** All patterns, and a bit for each that fails. */
  readonly inputs: Vectors;
  readonly failing: Uint32Array;
  readonly generated: Vectors;
  readonly candidates: readonly Candidate[];
  /** With no failing pattern: the two sides are equivalent. */
  readonly equivalent: boolean;
  /** No explanation has fewer edits. */
  readonly atLeast: number;
  readonly alike: boolean;
  readonly truncated?: boolean;
  readonly cutOff: boolean;
  /** The budget ran out before the patterns were read. */
  readonly unread?: boolean;
  readonly notes: readonly string[];
  /** For the counts, which only combinational logic has. */
  readonly evidence?: () => Evidence;
  readonly steps?: () => Step[];
  suspects(): readonly Suspect[];
  next(): NextPatterns | undefined;
  probe(): NextProbe | undefined;
}

type LazyField = "counts" | "pins" | "steps" | "generated" | "suspects" | "next" | "probe";

function lazyFields({ netlist }: Circuit, findings: Findings): { [Name in LazyField]: () => Location[Name] } {
  const packed = lazy(() => {
    const evidence = findings.evidence?.();
    return evidence && finish(countSteps(netlist, evidence.inputs, evidence.expected));
  });
  const fromCounts =
    <Row>(rows: (model: typeof netlist, counts: NonNullable<ReturnType<typeof packed>>) => Row[]) =>
    () => {
      const counts = packed();
      return counts ? rows(netlist, counts) : [];
    };
  return {
    counts: fromCounts(rowCounts),
    pins: fromCounts(pinCounts),
    steps: findings.steps ?? (() => []),
    generated: () => unpackVectors(findings.generated),
    suspects: findings.suspects,
    next: () => findings.next() ?? null,
    probe: () => findings.probe() ?? null,
  };
}

export function locationOf(question: Question, { method }: Settings, findings: Findings): Location {
  const { inputs, failing, candidates } = findings;
  const errors = failing.reduce((sum, bits) => sum + popcount(bits), 0);
  const first = candidates.at(0);
  const solved = (errors === 0 && !findings.unread) || first?.verified === true;
  const location = tagged("Location", {
    method,
    patterns: inputs.count,
    errors,
    solved,
    proved: first?.proved ?? findings.equivalent,
    minimal: solved && (first?.faults.length ?? 0) <= findings.atLeast,
    cutoff: findings.cutOff,
    truncated: findings.truncated ?? false,
    best: first?.faults ?? [],
    candidates,
  });
  addLazyFields(location, { ...lazyFields(question.model, findings), notes: () => findings.notes });
  const at = firstBit(failing);
  const asked = at < 0 ? question : { ...question, failing: vectorText(inputs, at), firstFailing: at + 1 };
  return withHidden(location, { asked, alike: findings.alike }) as Location;
}
