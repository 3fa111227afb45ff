import { VEGA_LITE_TYPE } from "../../src/display/mime.js";
import { joinedText } from "../../src/notebook/file.js";

/** A notebook's JSON. A text is a code cell, and an object adds to or replaces a code cell's fields. */
export function notebookOf(...cells) {
  const blank = { cell_type: "code", metadata: {}, execution_count: null, outputs: [] };
  return JSON.stringify({
    cells: cells.map((cell) => ({
      ...(cell.cell_type ? { metadata: {} } : blank),
      ...(typeof cell === "string" ? { source: cell } : cell),
    })),
    metadata: { kernelspec: { name: "faultlab", display_name: "faultlab", language: "faultlab" } },
    nbformat: 4,
    nbformat_minor: 4,
  });
}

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
