import { expect } from "vitest";
import { makeCircuit } from "../../../src/circuit/circuit.js";
import { openProject } from "../../../src/formats/open-project.js";
import { read } from "../../../src/formats/read.js";
import { elaborate } from "../../../src/formats/rtl/elaborate.js";

/** Loads the first of `files`, which maps names to texts, with the others at hand. */
export function loadFiles(files, options = {}) {
  const [[file, text]] = Object.entries(files);
  const findFile = (name, from) => {
    const path = new URL(name, `file:///${from}`).pathname.slice(1);
    return path in files ? { file: path, content: files[path] } : undefined;
  };
  return read(text, file, { findFile, ...options });
}

export const load = (text, options) => loadFiles({ "design.v": text }, options);

/** Through Yosys, even if the text is a netlist. */
export async function elaborated(content, options = {}) {
  const project = openProject({ file: "design.v", content }, options);
  const parts = await elaborate(project);
  return makeCircuit({ ...parts, notes: [...project.main.remarks.notes] });
}

export const refusal = (loading) =>
  loading.then(
    () => expect.unreachable("it loaded"),
    ({ name, message, place, hint }) => ({ name, message, file: place?.file, line: place?.line, hint }),
  );
