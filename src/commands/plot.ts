import { plot } from "../display/charts/plot.js";
import { ROW_CHART_KINDS } from "../display/charts/rows-chart.js";
import { VIEWS } from "../display/views.js";
import { anything, oneOf, text, wholeNumber } from "../language/value-types.js";
import { defineVerb } from "../language/verb.js";
import { tagWords } from "../support/tag.js";
import { listed } from "../support/words.js";
import { textOrTexts } from "./types.js";

const kindsByResult = VIEWS.map(({ tag, charts, listCharts }) => ({
  result: tagWords(tag),
  kinds: [...new Set(Object.keys({ ...charts, ...listCharts }))],
})).filter(({ kinds }) => kinds.length > 0);

export const plotVerb = defineVerb({
  name: "plot",
  summary: "Draws a chart of a result, or of any list of records or numbers.",
  subject: { name: "X", type: { ...anything, expects: "a result or a list" } },
  options: {
    kind: {
      type: { ...text, choices: [...new Set([...kindsByResult.flatMap(({ kinds }) => kinds), ...ROW_CHART_KINDS])] },
      help: `For rows: ${listed([...ROW_CHART_KINDS], "or")}. A result also has charts of its own.`,
    },
    x: { type: text, help: "The field along the bottom." },
    y: {
      type: textOrTexts,
      help: "The field, or fields, up the side. Without a numeric one, rows are counted.",
    },
    color: { type: text, help: "The field that colours the marks." },
    facet: { type: text, help: "The field whose values each get a panel." },
    error: {
      type: textOrTexts,
      help: 'Error bars: "std", "sem" or "range" of the rows at one x; the field that holds their reach; or the two that hold their ends.',
    },
    log: { type: oneOf("x", "y", "xy"), help: "The axes that are logarithmic." },
    xtitle: { type: text, help: "Replaces the title along the bottom." },
    ytitle: { type: text, help: "Replaces the title up the side." },
    cycle: {
      type: wholeNumber(1),
      help: "Where a waveform opens. Default: at a strike, the first error, or the end of the reset.",
    },
    title: { type: text, help: "Replaces the chart's own." },
  },
  details: `A notebook draws the chart; save writes it as .svg, .png, .pdf or .vl.json. The kinds by result are: ${kindsByResult.map(({ result, kinds }) => `${result} (${kinds.join(", ")})`).join("; ")}.`,
  fields: { "title spec": "The title, and the Vega-Lite specification with its data." },
  example: `adder = load "adder"
growth = for n in 1..12 {
  seed 1
  { patterns: n, coverage: (simulate adder with faults = "stuck", patterns = n).coverage }
}
print plot growth`,
  run: ({ subject, options }, { analysis }) => plot(subject, { ...analysis, ...options }),
});
