// Plain JavaScript, since the benchmarks use it too.
const VEGA_LITE_TYPE = "application/vnd.vegalite.v5+json";
const joinedText = (text) => (Array.isArray(text) ? text.join("") : text);

/** The words in a drawing, and the names of its nodes and edges. */
const labelsOf = (svg) => Array.from(svg.matchAll(/<(?:text|title)\b[^>]*>([^<]*)/g), ([, label]) => label);

function findingOf({ output_type, name, text, evalue, data }) {
  if (!data) return { output_type, name, text: joinedText(text), evalue };
  const [chart, svg] = [data[VEGA_LITE_TYPE], joinedText(data["image/svg+xml"])];
  const [plain, html] = [joinedText(data["text/plain"]), joinedText(data["text/html"])];
  return { output_type, plain, html, chart, labels: svg && !chart ? labelsOf(svg) : undefined };
}

/** What a notebook's outputs say: their text, tables and charts, without the pixels, which depend on the fonts at hand. */
export function findingsOf({ cells }) {
  return cells
    .filter(({ cell_type }) => cell_type === "code")
    .map(({ source, execution_count, outputs }) => ({
      source: joinedText(source),
      execution_count,
      outputs: outputs.map(findingOf),
    }));
}
