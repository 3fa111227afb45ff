export { findingsOf } from "./findings.js";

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
