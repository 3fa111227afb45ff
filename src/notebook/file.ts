// The .ipynb format, version 4.
import type { MimeBundle } from "../display/mime.js";
import { InputError } from "../support/errors.js";
import { hasFields } from "../support/tag.js";
import type { Output } from "./outputs.js";

export interface Cell {
  readonly cell_type: "code" | "markdown" | "raw";
  readonly source: string;
  readonly metadata: { readonly tags?: unknown; readonly [key: string]: unknown };
  /** Pictures pasted into a Markdown cell, by name. */
  readonly attachments?: Readonly<Record<string, MimeBundle>>;
  readonly execution_count?: number | null;
  readonly outputs?: readonly Output[];
}

/** Fields that are not named here are kept as they were. */
export interface Notebook {
  readonly cells: readonly Cell[];
  readonly metadata: { readonly kernelspec?: { readonly name?: string }; readonly [key: string]: unknown };
}

const CELL_TYPES: readonly unknown[] = ["code", "markdown", "raw"];

export function hasTag(cell: Cell, tag: string): boolean {
  return Array.isArray(cell.metadata.tags) && cell.metadata.tags.includes(tag);
}

/** A file may hold any text as a list of lines. */
export function joinedText(value: unknown): string | undefined {
  if (Array.isArray(value) && value.every((line) => typeof line === "string")) return value.join("");
  return typeof value === "string" ? value : undefined;
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const [cause, offset] = (error as Error).message.split(/(?: in JSON)? at position (\d+)/);
    const lines = offset === undefined ? undefined : text.slice(0, Number(offset)).split("\n");
    throw new InputError(`a notebook is JSON, and this file is not: ${cause.split("\n")[0]}`, {
      place: { file, line: lines?.length, column: lines && lines[lines.length - 1].length + 1 },
    });
  }
}

/** The notebook in `text`, without its outputs. */
export function readNotebook(text: string, file: string): Notebook {
  const json = parseJson(text, file);
  const refusal = (message: string, hint?: string): InputError => new InputError(message, { place: { file }, hint });
  if (hasFields(json) && typeof json.nbformat === "number" && json.nbformat !== 4)
    throw refusal(`this notebook has format ${json.nbformat}, not 4`, "open it in Jupyter and save it");
  if (!hasFields(json) || !Array.isArray(json.cells)) throw refusal("this is no notebook: it has no list of cells");

  const cells = json.cells.map((cell: unknown, index): Cell => {
    if (!hasFields(cell) || !CELL_TYPES.includes(cell.cell_type))
      throw refusal(`cell ${index + 1} has no cell_type of "code", "markdown" or "raw"`);
    const source = joinedText(cell.source);
    if (source === undefined) throw refusal(`cell ${index + 1} has no source text`);
    const metadata = hasFields(cell.metadata) ? { ...cell.metadata } : {};
    // Jupyter notes here when the cell last ran.
    delete metadata.execution;
    const cleared = cell.cell_type === "code" && { execution_count: null, outputs: [] };
    return { ...cell, cell_type: cell.cell_type as Cell["cell_type"], source, metadata, ...cleared };
  });
  return {
    nbformat: 4,
    nbformat_minor: 4,
    ...json,
    cells,
    metadata: hasFields(json.metadata) ? json.metadata : {},
  } as Notebook;
}

/** A drawing with thousands of marks is several times smaller as a bitmap, and is stored only as that. */
const LARGEST_SVG = 50_000;

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

function sortedKeys(record: object): object {
  return Object.fromEntries(Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1)));
}

function storedOutput(output: Output): object {
  if (output.output_type === "stream") return sortedKeys({ ...output, text: linesOf(output.text) });
  if (output.output_type === "error") return sortedKeys(output);
  const forms = Object.entries(output.data)
    .filter(
      ([type, form]) => !(type === "image/svg+xml" && output.data["image/png"] && String(form).length > LARGEST_SVG),
    )
    // Markup stays in one piece: JupyterLite would join its lines with commas.
    .map(([type, form]) => [type, type === "text/plain" ? linesOf(String(form)) : form]);
  return sortedKeys({ ...output, data: sortedKeys(Object.fromEntries(forms)) });
}

/** Laid out as Jupyter saves it, so that differences stay small whichever of the two wrote the file last. */
export function writeNotebook(notebook: Notebook): string {
  const cells = notebook.cells.map((cell) =>
    sortedKeys({ ...cell, source: linesOf(cell.source), outputs: cell.outputs?.map(storedOutput) }),
  );
  return `${JSON.stringify(sortedKeys({ ...notebook, cells, metadata: sortedKeys(notebook.metadata) }), null, 1)}\n`;
}
