import type { SealedChip } from "../../circuit/sealed.js";
import type { Dictionary } from "../../diagnose/dictionary/dictionary.js";
import { InputError } from "../../support/errors.js";
import { grouped, listed, plural } from "../../support/words.js";
import { circuitLabel } from "../inline.js";
import type { View } from "../view.js";
import { unitOf } from "./entries.js";
import { tableChart } from "./table-chart.js";
import { treeChart } from "./tree-chart.js";

function pairsText({ pairs, unknown, detected, basis }: Dictionary): string {
  if (pairs === 0) return detected > 1 ? "Every pair is told apart." : "";
  const alike = `${plural(pairs, "pair")} ${pairs === 1 ? "is" : "are"} not told apart`;
  if (unknown === 0) return `${alike}, and no pattern can: ${pairs === 1 ? "it is" : "they are"} proved equivalent.`;
  return basis.generated
    ? `${alike}: ${grouped(pairs - unknown)} proved equivalent, ${grouped(unknown)} unknown.`
    : `${alike}.`;
}

function dictionarySummary(dictionary: Dictionary): string {
  const { total, detected, groups, resolution, responses, cutoff, notes, basis } = dictionary;
  const patterns = plural(basis.patterns, basis.generated ? "test" : unitOf(dictionary));
  const kind = responses === "full" ? "full responses" : "pass and fail";
  const head = `Dictionary of ${circuitLabel(basis.experiment.circuit)}, on ${kind}: ${grouped(detected)} of ${plural(total, "fault")} detected by ${patterns}.`;
  const sizes =
    resolution === null
      ? ""
      : `They fall into ${plural(groups.length, "group")}, of ${Number(resolution.toFixed(2))} on average. `;
  return [head, (sizes + pairsText(dictionary)).trim(), cutoff && "The budget ran out.", ...notes]
    .filter(Boolean)
    .join("\n");
}

const dictionaryView: View<Dictionary> = {
  tag: "Dictionary",
  summary: dictionarySummary,
  tables: ({ faults }) => [{ rows: faults, columns: ["fault", "group", "failing"] }],
  charts: { table: tableChart, tree: treeChart },
};

const sealedView: View<SealedChip> = {
  tag: "SealedChip",
  summary: ({ name, inputs, outputs, probes }) =>
    [
      `${name}: a sealed chip. ${probes === 0 ? "No net has" : `${plural(probes, "net")} ${probes === 1 ? "has" : "have"}`} been probed.`,
      `Inputs: ${listed(inputs, "and", 16) || "none"}. Outputs: ${listed(outputs, "and", 16) || "none"}.`,
    ].join("\n"),
  scene({ name }) {
    throw new InputError(`${name} is sealed, so there is nothing to show but its pins`, { hint: "show its model" });
  },
};

export const diagnoseViews: readonly View[] = [dictionaryView, sealedView];
