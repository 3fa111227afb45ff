import type { TopLevelSpec } from "vega-lite";
import { vectorText } from "../../circuit/vectors.js";
import type { Dictionary } from "../../diagnose/dictionary/dictionary.js";
import type { AnalysisOptions } from "../../support/budget.js";
import { grouped, plural } from "../../support/words.js";
import { shortText } from "../inline.js";
import { CHART_WIDTH, PALETTE } from "../theme.js";
import { entriesOf, unitOf } from "./entries.js";

const [MOST_FAULTS, MOST_PATTERNS] = [48, 64];
const [LETTER_WIDTH, ROW_HEIGHT] = [7, 16];
const GOOD = "no fault";
const COLORS = {
  passes: "#f1f1f1",
  "fails, told apart": PALETTE.sky,
  "fails, like another": PALETTE.orange,
};

/** The fault table: a row for each fault, group after group, and a column for each pattern. */
export async function tableChart(dictionary: Dictionary, options: AnalysisOptions): Promise<TopLevelSpec> {
  const { total, groups, basis } = dictionary;
  const { circuit, inputs } = basis.experiment;
  const order = ({ group }: Dictionary["faults"][number]): number => group ?? groups.length;
  const rows = dictionary.faults.toSorted((a, b) => order(a) - order(b)).slice(0, MOST_FAULTS);
  const [patterns, unit] = [Math.min(basis.patterns, MOST_PATTERNS), unitOf(dictionary)];
  const { table, text } = await entriesOf(
    dictionary,
    rows.map(({ fault }) => fault),
    patterns,
    options,
  );
  const [passes, apart, alike] = Object.keys(COLORS);
  const lines = [
    { fault: GOOD, responses: new Int32Array(patterns), failure: apart },
    ...rows.map(({ fault, group }, i) => ({
      fault: shortText(fault, 200),
      responses: table[i],
      failure: group !== null && groups[group].length > 1 ? alike : apart,
    })),
  ];
  const values = lines.flatMap(({ fault, responses, failure }) =>
    Array.from(responses, (response, at) => ({
      fault,
      pattern: inputs.width <= 12 ? `${at + 1}: ${vectorText(inputs, at)}` : String(at + 1),
      response: text(at, response),
      outcome: response === 0 ? passes : failure,
    })),
  );
  const widest = 8 + LETTER_WIDTH * Math.max(...values.map(({ response }) => response.length));
  const spelt = widest * patterns <= 1.3 * CHART_WIDTH;
  const part = (shown: number, all: number, noun: string): string =>
    shown < all ? `the first ${grouped(shown)} of ${plural(all, noun)}` : plural(all, noun);
  return {
    title: {
      text: `Fault table of ${circuit.name}`,
      subtitle: `Responses of ${part(rows.length, total, "fault")} to ${part(patterns, basis.patterns, unit)}. Faults that respond alike stand together.`,
    },
    width: { step: spelt ? Math.max(widest, 28) : Math.max(11, Math.min(28, CHART_WIDTH / patterns)) },
    height: { step: ROW_HEIGHT },
    data: { values },
    encoding: {
      y: {
        field: "fault",
        type: "nominal",
        sort: null,
        title: null,
        axis: { labelLimit: 400, ticks: false, domain: false },
      },
      x: {
        field: "pattern",
        type: "nominal",
        sort: null,
        title: unit,
        axis: { orient: "top", ticks: false, domain: false },
      },
      tooltip: ["fault", "pattern", "response"].map((field) => ({ field })),
    },
    layer: [
      {
        mark: { type: "rect", stroke: "white" },
        encoding: {
          color: {
            field: "outcome",
            title: null,
            scale: { domain: Object.keys(COLORS), range: Object.values(COLORS) },
          },
        },
      },
      ...(spelt
        ? [
            {
              mark: { type: "text", fontSize: 10, color: PALETTE.ink },
              encoding: { text: { field: "response" } },
            } as const,
          ]
        : []),
    ],
  };
}
