import { isCircuit } from "../circuit/circuit.js";
import { InputError } from "../support/errors.js";
import { type Chart, isChart } from "./charts/chart.js";
import { plot } from "./charts/plot.js";
import { csvOf } from "./csv.js";
import { isRecord, kindOf } from "./fields.js";
import { jsonOf } from "./json.js";
import { type PdfOptions, toPdf } from "./pdf.js";
import { isPicture, type Picture } from "./pictures/picture.js";
import { show } from "./pictures/show.js";
import { tablesOf } from "./presentation.js";
import { toPng, toSvg } from "./render.js";
import { latexOf, markdownOf } from "./table-markup.js";
import type { Table } from "./view.js";

function tableOf(value: unknown): Table {
  const [table] = tablesOf(value);
  if (table) return table.whole ?? table;
  if (Array.isArray(value)) return { rows: value.map((item) => ({ value: item })) };
  if (isRecord(value)) return { rows: [value] };
  throw new InputError(`${kindOf(value)} has no table to save`, { hint: "save a list of records, or a result" });
}

async function drawingOf(value: unknown): Promise<Chart | Picture> {
  return isPicture(value) ? value : isCircuit(value) ? show(value) : plot(value);
}

const jsonText = (data: unknown): string => `${JSON.stringify(data, undefined, 2)}\n`;

type Export = (value: unknown, options: PdfOptions) => Promise<string | Uint8Array>;

/** By extension, longest first: the content of a file that holds a value as a table, as data or as a drawing. */
export const DISPLAY_EXPORTS: Readonly<Record<string, Export>> = {
  ".vl.json": async (value) => jsonText((await plot(value)).spec),
  ".json": async (value) => jsonText(isChart(value) ? value.spec : jsonOf(value)),
  ".csv": async (value) => csvOf(tableOf(value)),
  ".tex": async (value) => latexOf(tableOf(value)),
  ".md": async (value) => markdownOf(tableOf(value)),
  ".pdf": async (value, options) => toPdf(await drawingOf(value), options),
  ".svg": async (value) => toSvg(await drawingOf(value)),
  ".png": async (value) => toPng(await drawingOf(value)),
};
