import { expect, test } from "vitest";
import { errorText } from "../../src/display/error-text.js";
import { readNotebook, writeNotebook } from "../../src/notebook/file.js";
import { notebookOf } from "./notebooks.js";

function refusalOf(text) {
  try {
    return readNotebook(text, "n.ipynb");
  } catch (error) {
    return errorText(error);
  }
}

test.for([
  ['{\n "cells": [],\n oops\n}', /is JSON, and this file is not.*\n.*--> n\.ipynb:3:2$/],
  ["", /is JSON, and this file is not.*\n.*--> n\.ipynb$/],
  ["[]", /no list of cells/],
  ['{ "nbformat": 3, "worksheets": [] }', /format 3, not 4[^]*open it in Jupyter/],
  ['{ "cells": [null] }', /cell 1 has no cell_type/],
  [notebookOf("1", { source: [1] }), /cell 2 has no source text/],
])("%j is refused with its place and cause", ([text, message]) => {
  expect(refusalOf(text)).toMatch(message);
});

test("what we do not know of a notebook is written back as it was", () => {
  const notebook = {
    cells: [
      {
        attachments: { "a.png": { "image/png": "AAAA" } },
        cell_type: "markdown",
        id: "a",
        metadata: { slide: 1 },
        source: ["é\n", "\n", "b"],
      },
      { cell_type: "raw", id: "b", metadata: {}, source: [] },
    ],
    metadata: { authors: ["me"] },
    nbformat: 4,
    nbformat_minor: 5,
  };
  const text = `${JSON.stringify(notebook, null, 1)}\n`;
  expect(writeNotebook(readNotebook(text, "n.ipynb"))).toBe(text);
});
