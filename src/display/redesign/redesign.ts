import type { TopLevelSpec } from "vega-lite";
import type { Circuit, Redesign } from "../../circuit/circuit.js";
import type { Proof } from "../../circuit/redesign.js";
import type { Classification } from "../../classify/classification.js";
import type { AnalysisOptions } from "../../support/budget.js";
import { InputError } from "../../support/errors.js";
import { grouped, listed, plural } from "../../support/words.js";
import { classColor } from "../classify/class-charts.js";
import { modeText } from "../classify/words.js";
import { CHART_WIDTH, PALETTE } from "../theme.js";
import type { Charts, Table } from "../view.js";

const PROOFS: Readonly<Record<Proof, string>> = {
  classification: "every one was classified",
  "Theorem 6": "the machine is reduced and strongly connected (Theorem 6)",
  "one initial state": "there is only one initial state",
};

function additions({ inputs }: Circuit, { changes, original }: Redesign): string {
  const { name, flipflops, states, inputs: before } = original.circuit;
  if (changes.length === 0) return "It needs no change.";
  const fresh = inputs.slice(before.length);
  const count = changes.filter(({ kind }) => kind !== "observe").length;
  const shown = changes.filter(({ kind }) => kind === "observe").map(({ at, effect }) => `${at} ${effect}`);
  const steering =
    changes[0].kind === "transition"
      ? `${fresh[0]} adds a transition to ${grouped(count)} of ${plural(states?.length ?? 0, "state")}`
      : `${fresh[0]} steers ${grouped(count)} of ${plural(flipflops.length, "flip-flop")}`;
  const idle = fresh.length > 0 ? `With ${listed(fresh)} at 0` : "On its other outputs";
  return `${listed([...(count > 0 ? [steering] : []), ...shown])}. ${idle} it is proved to be ${name}.`;
}

function removals({ macros, flipflops }: Circuit, { changes, original, kept, proof }: Redesign): string[] {
  const before = original.circuit;
  const sizes = [
    `${grouped(macros.length)} of ${plural(before.macros.length, "macro")}`,
    ...(before.flipflops.length > 0
      ? [`${grouped(flipflops.length)} of ${plural(before.flipflops.length, "flip-flop")}`]
      : []),
  ];
  const removed = `${plural(changes.length, "redundancy", "redundancies")} removed from ${before.name}, which leaves ${listed(sizes)}.`;
  const left =
    kept.length > 0
      ? `${plural(kept.length, "redundant fault is", "redundant faults are")} kept`
      : "No stuck-at fault is redundant";
  return [
    changes.length > 0 ? removed : "Nothing was removed.",
    ...(proof ? [`${left}${kept.length > 0 ? "; no other is redundant" : ""}.`] : []),
  ];
}

/** What `redesign` did to the circuit and what it proved; nothing for a circuit that it did not make. */
export function describeRedesign(circuit: Circuit): string[] {
  const { redesign } = circuit;
  if (!redesign) return [];
  const { goal, proof, faults } = redesign;
  if (goal === "redundant") return removals(circuit, redesign);
  const model = faults === "stuck" ? "stuck-at" : faults;
  return [additions(circuit, redesign), ...(proof ? [`No ${model} fault is partial: ${PROOFS[proof]}.`] : [])];
}

export function redesignTables({ redesign }: Circuit): Table[] {
  if (!redesign) return [];
  return [
    { title: "Changes", rows: redesign.changes, columns: ["kind", "at", "effect"] },
    { title: "Redundant faults that were kept", rows: redesign.kept },
  ].filter(({ rows }) => rows.length > 0);
}

/** Classifies the circuit and its original. Detectable faults are most of both, so they are given in words. */
async function beforeAndAfter(circuit: Circuit, options: AnalysisOptions): Promise<TopLevelSpec> {
  const { redesign, name } = circuit;
  if (!redesign)
    throw new InputError(`${name} is not the result of redesign, so it has no before and after`, { subject: "kind" });
  const { classify } = await import("../../classify/classify.js");
  const results: Classification[] = [];
  for (const side of [redesign.original, { circuit, operation: redesign.operation }])
    results.push(await classify(side.circuit, { ...options, ...side.operation, faults: redesign.faults }));
  const classes = (["partial", "redundant", "unknown"] as const).filter(
    (each) => each !== "unknown" || results.some(({ unknown }) => unknown > 0),
  );
  const sides = ["before", "after"];
  const values = results.flatMap((result, i) =>
    classes.map((each) => ({ design: sides[i], class: each, faults: result[each] })),
  );
  const detectable = results.map(
    (result, i) => `${grouped(result.detectable)} of ${grouped(result.total)} ${sides[i]}`,
  );
  return {
    title: {
      text: `Faults with no test${modeText(results[0])}: ${redesign.original.circuit.name} and its redesign`,
      subtitle: `Detectable: ${detectable.join(", ")}`,
    },
    data: { values },
    facet: {
      row: {
        field: "class",
        type: "nominal",
        sort: classes,
        title: null,
        header: { labelAngle: 0, labelAlign: "left" },
      },
    },
    spec: {
      width: CHART_WIDTH - 100,
      encoding: {
        y: { field: "design", type: "nominal", sort: sides, title: null },
        x: { field: "faults", type: "quantitative", axis: { tickMinStep: 1 } },
        tooltip: [{ field: "design" }, { field: "class" }, { field: "faults", format: "," }],
      },
      layer: [
        { mark: "bar", encoding: { color: { ...classColor(), legend: null } } },
        {
          mark: { type: "text", align: "left", dx: 4, color: PALETTE.ink },
          encoding: { text: { field: "faults", type: "quantitative", format: "," } },
        },
      ],
    },
  };
}

export const redesignCharts: Charts<Circuit> = { redesign: beforeAndAfter };
