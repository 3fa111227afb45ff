// The files that the site's file browser starts with, as a map from path to bytes.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { ROOT, write } from "./files.js";

const SHIPPED = ["tour.ipynb", "what-if.ipynb", "course"];
const isNotebook = (path) => path.endsWith(".ipynb");

/** Hidden files stay at home, and so does the folder `skipped`. */
function* filesAt(base, path, skipped) {
  const full = join(base, path);
  if (!statSync(full).isDirectory()) yield [path, readFileSync(full)];
  else if (full !== skipped) {
    for (const name of readdirSync(full).sort())
      if (!name.startsWith(".") && name !== "node_modules") yield* filesAt(base, posix.join(path, name), skipped);
  }
}

function notebookIn(path, bytes) {
  try {
    const notebook = JSON.parse(new TextDecoder().decode(bytes));
    if (Array.isArray(notebook.cells)) return notebook;
  } catch {
    // Said below.
  }
  throw new Error(`${path} is not a notebook`);
}

/** Without outputs: they are the reader's to make, and only a schematic that was drawn here can be explored. */
export function shippedContents() {
  const files = SHIPPED.flatMap((path) => [...filesAt(join(ROOT, "notebooks"), path)]);
  const cleared = (cell) => (cell.cell_type === "code" ? { ...cell, execution_count: null, outputs: [] } : cell);
  return new Map(
    files.map(([path, bytes]) => {
      if (!isNotebook(path)) return [path, bytes];
      const { cells, metadata, ...rest } = notebookIn(path, bytes);
      const notebook = { cells: cells.map(cleared), metadata: { ...metadata, faultlab: undefined }, ...rest };
      return [path, Buffer.from(JSON.stringify(notebook))];
    }),
  );
}

/** A teacher's folder as it is. */
export function ownContents(folder, out) {
  const files = new Map(filesAt(folder, "", out));
  const notebooks = [...files].filter(([path]) => isNotebook(path));
  if (notebooks.length === 0) throw new Error(`${folder} holds no notebook`);
  for (const [path, bytes] of notebooks) notebookIn(join(folder, path), bytes);
  const odd = [...files.keys()].find((path) => /[#?%]/.test(path));
  if (odd) throw new Error(`${join(folder, odd)} has one of # ? % in its name, which the site cannot open; rename it`);
  return files;
}

/** The one that the site's own address opens. */
export function firstNotebook(files) {
  const notebooks = [...files.keys()].filter(isNotebook);
  return notebooks.find((path) => !path.includes("/")) ?? notebooks[0];
}

/** Writes the files, and for each folder the listing that a Jupyter server would give. */
export function writeContents(site, files) {
  const now = new Date().toISOString();
  const folders = new Map([["", []]]);
  const list = (path, type, size) => {
    const parent = path.replace(/\/?[^/]*$/, "");
    if (!folders.has(parent)) list(parent, "directory", 0);
    if (type === "directory") folders.set(path, []);
    const constant = { created: now, last_modified: now, content: null, format: null, mimetype: null, writable: true };
    folders.get(parent).push({ name: posix.basename(path), path, type, size, ...constant });
  };
  for (const [path, bytes] of files) {
    write(site, join("files", path), bytes);
    list(path, isNotebook(path) ? "notebook" : "file", bytes.length);
  }
  for (const [path, content] of folders)
    write(site, join("api", "contents", path, "all.json"), JSON.stringify({ content }));
}
