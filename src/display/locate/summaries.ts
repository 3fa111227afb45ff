import { vectorNoun } from "../../circuit/circuit.js";
import { faultText } from "../../circuit/fault.js";
import type { Location } from "../../locate/location.js";
import type { Repair } from "../../locate/repair.js";
import { grouped, listed, plural } from "../../support/words.js";

/** An injected fault of the observed side is not named: that would give the answer away. */
function sides({ model, observed }: Location["asked"]): string {
  return `${model.name} against ${observed === model.name ? "the observed circuit" : observed}`;
}

/** `adder against chip: 3 of 512 patterns fail` */
export function failuresText({ asked, errors, patterns, generated }: Location, unit: string): string {
  const added = generated.length === 0 ? "" : ` (${grouped(generated.length)} of them generated)`;
  return `${sides(asked)}: ${grouped(errors)} of ${plural(patterns, unit)}${added} ${errors === 1 ? "fails" : "fail"}`;
}

function editsText(faults: Location["best"]): string {
  return `${plural(faults.length, "edit")}: ${listed(faults.map(faultText))}`;
}

/** That one edit is the fewest goes without saying. */
function minimality({ minimal }: Location | Repair, edits: number): string[] {
  return edits < 2 ? [] : [minimal ? "No fewer edits will do." : "It is not proved that no fewer edits will do."];
}

export function noError({ asked, patterns, proved, cutoff }: Location): string {
  const unit = vectorNoun(asked.model);
  const finding = `${sides(asked)}: no error observed in ${plural(patterns, unit)}.`;
  if (proved) return `${finding} The two are equivalent.`;
  return `${finding} ${cutoff ? "The budget ran out before it was settled whether" : "That does not prove that"} they are equivalent.`;
}

function unsolved({ asked, cutoff, method, candidates, steps }: Location): string {
  if (cutoff)
    return 'Unsolved: the budget ran out.\nFor a fault that acts only at times, errors = "stuck" ranks the suspects.';
  const advice = listed(
    [
      ...(asked.errors === "any" ? [] : ['errors = "any"']),
      method === "paper" ? 'method = "exact"' : "a higher effort or limit",
    ],
    "or",
  );
  const matches =
    candidates.length === 0 ? "" : `the counts admit ${plural(candidates.length, "candidate")} in vain, and `;
  const cause =
    method === "paper"
      ? `${matches}the greedy procedure stopped after ${plural(steps.length, "round")}`
      : `the search found no explanation of at most ${plural(asked.limit, "edit")}`;
  return `Unsolved: ${cause}. Try ${advice}.`;
}

function others({ candidates, truncated, cutoff }: Location): string[] {
  const verified = candidates.filter((candidate) => candidate.verified).length;
  const all = plural(candidates.length, "candidate");
  const lines: string[] = [];
  if (verified < candidates.length) lines.push(`The counts admit ${all}, of which ${grouped(verified)} verified.`);
  else if (candidates.length > 1) {
    const alike = candidates.every(({ proved }) => proved) ? "no pattern can" : "these patterns do not";
    const more = truncated ? "; a higher effort lists more" : "";
    lines.push(`There are ${all}, and ${alike} tell them apart${more}.`);
  }
  if (cutoff) lines.push("The budget ran out, so there may be more.");
  return lines;
}

export function editsSummary(location: Location): string {
  const { best, solved, proved } = location;
  const head = `${failuresText(location, "pattern")}.`;
  if (!solved) return `${head}\n${unsolved(location)}`;
  const standing = proved ? "Equivalence is proved." : "It matches on every pattern; equivalence is not proved.";
  const notes = [standing, ...minimality(location, best.length), ...others(location)];
  return `${head}\nExplained by ${editsText(best)}.\n${notes.join(" ")}`;
}

export function repairSummary(repair: Repair): string {
  const { circuit, faults, solved, proved, cutoff, patterns } = repair;
  if (!solved)
    return `${circuit.name} is not repaired: ${cutoff ? "the budget ran out" : "the search found no edits that do it"}.`;
  const head =
    faults.length === 0 ? `${circuit.name} is left as it is.` : `${circuit.name} is repaired by ${editsText(faults)}.`;
  const standing = proved
    ? "It is proved equivalent to the specification."
    : `It matches on all ${plural(patterns, "pattern")}, but there is no proof${cutoff ? ": the budget ran out" : " beyond them"}.`;
  return `${head}\n${[standing, ...minimality(repair, faults.length)].join(" ")}`;
}
