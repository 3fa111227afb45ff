import { expect } from "vitest";
import { read } from "../../../src/formats/read.js";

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

export const refusal = (loading) =>
  loading.then(
    () => expect.unreachable("it loaded"),
    ({ name, message, place, hint }) => ({ name, message, file: place?.file, line: place?.line, hint }),
  );
