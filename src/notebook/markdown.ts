import { readFileSync, statSync } from "node:fs";
import { extname, resolve } from "node:path";
import MarkdownIt from "markdown-it";
import { escapeHtml } from "../display/escape.js";
import { type Cell, joinedText } from "./file.js";
import { formulas } from "./formulas.js";
import { highlighted } from "./highlight.js";

/** The only HTML that is let through: these tags, with no attributes. All else stays text. */
const HARMLESS_TAG = /(<\/?(?:b|br|code|details|em|i|kbd|strong|sub|summary|sup)\s*\/?>)/;
const IMAGE_TYPES: Readonly<Record<string, string>> = {
  ".gif": "image/gif",
  ".jpeg": "image/jpeg",
  ".jpg": "image/jpeg",
  ".png": "image/png",
  ".svg": "image/svg+xml",
};

interface Surroundings {
  readonly cell: Cell;
  readonly folder: string;
}

/** A picture as a `data:` address, if it is pasted into the cell or lies on disk. */
function embedded(address: string, { cell, folder }: Surroundings): string | undefined {
  if (address.startsWith("data:")) return address;
  const name = markdown.utils.lib.mdurl.decode(address);
  const [pasted] = Object.entries(cell.attachments?.[name.replace(/^attachment:/, "")] ?? {});
  if (pasted) return `data:${pasted[0]};base64,${joinedText(pasted[1])}`;
  const [path, type] = [resolve(folder, name), IMAGE_TYPES[extname(name).toLowerCase()]];
  try {
    return type && statSync(path).isFile() ? `data:${type};base64,${readFileSync(path, "base64")}` : undefined;
  } catch {
    // Whatever keeps a picture from being read, it stays a link, and the results of the run are still written.
    return undefined;
  }
}

const markdown = new MarkdownIt({
  html: true,
  highlight: (code, language) => (["flab", "faultlab"].includes(language) ? highlighted(code) : ""),
}).use(formulas);
markdown.renderer.rules.html_block = markdown.renderer.rules.html_inline = (tokens, i) =>
  tokens[i].content
    .split(HARMLESS_TAG)
    .map((part, place) => (place % 2 === 1 ? part : escapeHtml(part)))
    .join("");
markdown.renderer.rules.image = (tokens, i, _options, surroundings: Surroundings) => {
  const [address, label] = [tokens[i].attrGet("src") ?? "", escapeHtml(tokens[i].content)];
  const picture = embedded(address, surroundings);
  return picture
    ? `<img src="${escapeHtml(picture)}" alt="${label}">`
    : `<a href="${escapeHtml(address)}">${label || escapeHtml(address)}</a>`;
};

export function markdownHtml(cell: Cell, folder: string): string {
  return markdown.render(cell.source, { cell, folder } satisfies Surroundings);
}

export function headingsOf(cell: Cell): string[] {
  const tokens = cell.cell_type === "markdown" ? markdown.parse(cell.source, {}) : [];
  return tokens.flatMap((token, i) =>
    token.type === "heading_open" ? [(tokens[i + 1].children ?? []).map(({ content }) => content).join("")] : [],
  );
}
