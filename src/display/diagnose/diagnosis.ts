// The words for a single fault that was looked for.
import { vectorNoun } from "../../circuit/circuit.js";
import { faultText, nameText } from "../../circuit/fault.js";
import type { FaultKind } from "../../diagnose/candidates.js";
import type { Location } from "../../locate/location.js";
import { groupedBy } from "../../support/multimap.js";
import { grouped, listed, plural } from "../../support/words.js";
import { shortText } from "../inline.js";
import { failuresText } from "../locate/summaries.js";
import type { Table } from "../view.js";

const KIND_WORDS: Readonly<Record<FaultKind, string>> = {
  transition: "wrong transition",
  stuck: "stuck-at fault",
  flip: "wrong row",
  bridge: "bridge",
  upset: "upset",
};

function kindsText({ kinds = [] }: Location["asked"]): string {
  return listed(
    kinds.map((kind) => KIND_WORDS[kind]),
    "or",
  );
}

function unexplained({ asked, cutoff, suspects }: Location): string {
  if (cutoff) return "Unsolved: the budget ran out.";
  const nearest = suspects.length > 0 ? ` The nearest is ${faultText(suspects[0].fault)}.` : "";
  return `No single ${kindsText(asked)} explains that.${nearest}`;
}

function advice({ asked, next, probe }: Location): string[] {
  const ways: string[] = [];
  if (next) {
    const what =
      asked.model.flipflops.length > 0
        ? `go on with the ${plural(next.patterns.length, "cycle")} of next.patterns`
        : `apply ${shortText(next.patterns[0], 72)}`;
    ways.push(`${what} (${plural(next.outcomes, "outcome")})`);
  }
  if (probe) ways.push(`probe ${nameText(probe.net)} (${plural(probe.outcomes, "outcome")})`);
  return ways.length === 0 ? [] : [`To split them, ${ways.join(", or ")}.`];
}

function standing({ candidates, proved, alike, truncated, cutoff }: Location): string[] {
  const all = `${truncated ? "more than " : ""}${plural(candidates.length, "candidate")}`;
  const apart = alike && !truncated ? "no pattern can" : "these patterns do not";
  return [
    ...(proved ? ["Equivalence is proved."] : []),
    ...(candidates.length > 1 ? [`There are ${all}, and ${apart} tell them apart.`] : []),
    ...(cutoff ? ["The budget ran out, so there may be more."] : []),
  ];
}

const MOST_FLIPFLOPS_NAMED = 4;

/** A flipped bit may lie unread for long, so most lists of upsets are one flip-flop in many cycles. */
function upsetSpans({ candidates }: Location): string[] {
  const upsets = candidates.flatMap(({ faults }) => faults).filter((fault) => fault.kind === "upset");
  const groups = groupedBy(upsets, ({ flipflop }) => flipflop);
  if (groups.length === upsets.length || groups.length > MOST_FLIPFLOPS_NAMED) return [];
  const spans = groups.map((group) => {
    const cycles = group.map(({ cycle }) => cycle).sort((a, b) => a - b);
    const [first, last] = [cycles[0], cycles[cycles.length - 1]].map((cycle) => grouped(cycle));
    return `${nameText(group[0].flipflop)} flipped ${first === last ? `in cycle ${first}` : `between cycles ${first} and ${last}`}`;
  });
  return [`So ${listed(spans, "or")}.`];
}

export function diagnosisSummary(location: Location): string {
  const { asked, candidates, best, cutoff } = location;
  const unit = vectorNoun(asked.model);
  const first = unit === "cycle" ? `, first cycle ${grouped(asked.firstFailing ?? 0)}` : "";
  const head = `${failuresText(location, unit)}${first}.`;
  if (candidates.length === 0) return `${head}\n${unexplained(location)}`;
  const alone = candidates.length === 1 && !cutoff ? `, and by no other ${kindsText(asked)}` : "";
  const verb = isExact(location) ? "Explained by" : "Consistent with";
  const lines = [
    head,
    `${verb} ${faultText(best[0])}${alone}.`,
    [...standing(location), ...(cutoff || location.truncated ? [] : upsetSpans(location))].join(" "),
    ...advice(location),
  ];
  return lines.filter(Boolean).join("\n");
}

const isExact = ({ suspects, cutoff }: Location): boolean =>
  suspects.length === 0 ? cutoff : suspects[0].missed + suspects[0].mispredicted === 0;

/** A search for sets of edits ranks its suspects only when they are read, so a spent budget leaves them unshown. */
export function showsSuspects(location: Location): boolean {
  const { asked, errors, solved, cutoff, method } = location;
  if (errors === 0 || method === "paper") return false;
  return (asked.kinds ? !solved || !isExact(location) : !solved && !cutoff) && location.suspects.length > 0;
}

export function suspectsTable({ suspects }: Location): Table {
  return {
    title: "Suspects, by failing output bits",
    rows: suspects,
    columns: ["fault", "explained", "missed", "mispredicted", "score"],
  };
}
