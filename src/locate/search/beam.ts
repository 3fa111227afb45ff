import type { Steps } from "../../support/steps.js";
import { type Edits, keyOf, type Scope, withEdits } from "../edits.js";
import { Effects } from "./effects.js";
import { bestMoves } from "./moves.js";
import { rowRepair, singleRepairs } from "./one-macro.js";
import { commonCone, suspectsAmong } from "./suspects.js";
import { type Sample, Trial, trialOf } from "./trial.js";

export interface BeamOptions {
  readonly scope: Scope;
  /** How many sets of each size are followed. */
  readonly width: number;
  readonly mostEdits: number;
}

/** Rounds without a new lowest cost before a beam is given up. */
const PATIENCE = 3;
/** Gains are estimates, so this many sets are simulated for each place in the beam. */
const OVERSUPPLY = 2;
const MOST_CHILDREN = 256;
const MOST_EDITS_PAIRED = 24;

/** The trial's edits, and the fewest more at one macro that explain the rest. */
function* completion(effects: Effects, scope: Scope, room: number): Steps<Edits | undefined> {
  const { trial } = effects;
  const suspects = yield* suspectsAmong(effects, commonCone(trial));
  let [best]: Iterable<Edits | undefined> = singleRepairs(effects, suspects, scope);
  if (!best && scope.rows && room > 1) {
    for (const net of suspects) {
      const rows = rowRepair(effects, net);
      if (rows && rows.length <= (best ? best.length - 1 : room)) best = rows;
    }
  }
  return best && withEdits(trial.model, trial.edits, best);
}

/** Equal for trials that get the same output bits wrong, and nearly never for others. */
function symptomsOf({ wrong, wrongOutputs }: Trial): number {
  let hash = 0;
  for (const output of wrongOutputs) {
    for (const word of wrong[output]) {
      hash = Math.imul(hash ^ word, 0x9e3779b1) + output;
      hash ^= hash >>> 15;
    }
  }
  return hash;
}

/** The best `width` of the sets. One that only repeats the symptoms of another comes after all that do not. */
function nextBeam(sample: Sample, sets: readonly Edits[], width: number): Trial[] {
  const repeats = new Map<number, number>();
  return sets
    .map((edits) => {
      const trial = new Trial(sample, edits);
      const symptoms = symptomsOf(trial);
      const repeat = repeats.get(symptoms) ?? 0;
      repeats.set(symptoms, repeat + 1);
      return { trial, repeat };
    })
    .sort((a, b) => a.repeat - b.repeat || a.trial.cost - b.trial.cost)
    .slice(0, width)
    .map(({ trial }) => trial);
}

/** Grows sets of edits one at a time, keeping the most promising. Gives the smallest found that fits the sample. */
export function* beamSearch(sample: Sample, { scope, width, mostEdits }: BeamOptions): Steps<Edits | undefined> {
  const seen = new Set([keyOf([])]);
  const simulated = OVERSUPPLY * width;
  let beam = [new Trial(sample)];
  let best: Edits | undefined;
  for (let depth = 0, lowest = Infinity, stalled = 0; depth < mostEdits && stalled < PATIENCE; depth++) {
    const children: { edits: Edits; cost: number }[] = [];
    for (const trial of beam) {
      if (trial.cost === 0) return trial.edits;
      const effects = new Effects(trial);
      const completed = yield* completion(effects, scope, mostEdits - trial.edits.length);
      if (completed) [best, mostEdits] = [completed, completed.length - 1];
      if (depth >= mostEdits) return best;
      if (depth + 1 < mostEdits) {
        for (const { edit, gain } of yield* bestMoves(
          effects,
          scope,
          depth === 0 ? simulated : Math.min(simulated, MOST_CHILDREN),
        ))
          children.push({ edits: withEdits(sample.model, trial.edits, [edit]), cost: trial.cost - gain });
      }
      yield { task: `trying sets of ${depth + 1} edits`, done: seen.size };
    }
    const sets: Edits[] = [];
    for (const { edits } of children.sort((a, b) => a.cost - b.cost)) {
      if (sets.length === simulated) break;
      if (seen.size < seen.add(keyOf(edits)).size) sets.push(edits);
    }
    beam = nextBeam(sample, sets, width);
    if (beam.length === 0) break;
    stalled = beam[0].cost < lowest ? 0 : stalled + 1;
    lowest = Math.min(lowest, beam[0].cost);
  }
  return best;
}

/** Drops edits that are not needed, and replaces two by one, for as long as the sample allows. */
export function* shrink(sample: Sample, edits: Edits, scope: Scope): Steps<Edits> {
  search: for (;;) {
    for (let first = 0; first < edits.length; first++) {
      const last = edits.length > MOST_EDITS_PAIRED ? first : edits.length - 1;
      for (let second = first; second <= last; second++) {
        const rest = edits.filter((_, i) => i !== first && i !== second);
        const trial = trialOf(sample, rest);
        const smaller =
          trial?.cost === 0 ? rest : trial && second > first && (yield* completion(new Effects(trial), scope, 1));
        yield { task: "dropping edits", done: first, total: edits.length };
        if (!smaller) continue;
        edits = smaller;
        continue search;
      }
    }
    return edits;
  }
}
