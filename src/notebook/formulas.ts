// TeX formulas in Markdown cells, typeset when the page is made, so that the page needs no script and no other host.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type Katex from "katex";
import type MarkdownIt from "markdown-it";
import { escapeHtml } from "../display/escape.js";
import { lazy } from "../support/memo.js";

const require = createRequire(import.meta.url);
const katex = lazy(() => require("katex") as typeof Katex);

const DISPLAYED = String.raw`\$\$(?<displayed>(?:\\[^]|[^\\$])+)\$\$|(?<environment>\\begin\{(?<name>[a-zA-Z]+\*?)\}[^]*?\\end\{\k<name>\})`;
/** Prices and `$display` are no formulas: the blanks inside the two signs must match, and no digit follows. */
const INLINE = String.raw`\$(?<inline>(?![\s$])(?:\\[^]|[^\\$\x60])+(?<!\s)| (?:\\[^]|[^\\$\x60])+ )\$(?!\d)`;
const FORMULA = new RegExp(`${DISPLAYED}|${INLINE}`, "y");

function formulaAt(text: string, at: number): { whole: string; tex: string; isDisplayed: boolean } | undefined {
  FORMULA.lastIndex = at;
  const match = FORMULA.exec(text);
  if (!match?.groups) return undefined;
  const { displayed, environment, inline } = match.groups;
  return { whole: match[0], tex: displayed ?? environment ?? inline, isDisplayed: inline === undefined };
}

/** One that KaTeX cannot read stays as it was typed, in red. KaTeX's defaults refuse links and raw HTML. */
function typeset(whole: string): string {
  const { tex = "", isDisplayed } = formulaAt(whole, 0) ?? {};
  try {
    return katex().renderToString(tex, { displayMode: isDisplayed, strict: false, maxSize: 50 });
  } catch (error) {
    return `<code class="bad-formula" title="${escapeHtml((error as Error).message)}">${escapeHtml(whole)}</code>`;
  }
}

/** Teaches markdown-it `$x$`, `$$x$$` and `\begin{align}`, as Jupyter takes them. */
export function formulas(markdown: MarkdownIt): void {
  markdown.inline.ruler.before("escape", "formula", (state, silent) => {
    const formula = formulaAt(state.src, state.pos);
    if (!formula || state.pos + formula.whole.length > state.posMax) return false;
    if (!silent) state.push("formula", "", 0).content = formula.whole;
    state.pos += formula.whole.length;
    return true;
  });
  // Without this, a line of a displayed formula that starts with - or is a lone = would be taken for Markdown.
  const block: Parameters<MarkdownIt["block"]["ruler"]["push"]>[1] = (state, first, end, silent) => {
    if (!/^(?:\$\$|\\begin)/.test(state.src.slice(state.bMarks[first] + state.tShift[first], state.eMarks[first])))
      return false;
    const text = state.getLines(first, end, state.blkIndent, false).trimStart();
    const formula = formulaAt(text, 0);
    if (!formula || /\n\s*\n/.test(formula.whole) || !/^[ \t]*(?:\n|$)/.test(text.slice(formula.whole.length)))
      return false;
    if (silent) return true;
    state.push("formula", "", 0).content = formula.whole;
    state.line = first + formula.whole.split("\n").length;
    return true;
  };
  markdown.block.ruler.before("lheading", "formula", block, { alt: ["paragraph"] });
  markdown.renderer.rules.formula = (tokens, i) => typeset(tokens[i].content);
}

/** KaTeX's style sheet with its fonts inside, or nothing for a page with no formula. */
export function formulaStyle(html: string): string {
  if (!html.includes('<span class="katex">')) return "";
  const read = (name: string): Buffer => readFileSync(require.resolve(`katex/dist/${name}`));
  const embedded = (_: string, font: string): string =>
    `src:url(data:font/woff2;base64,${read(font).toString("base64")})`;
  return read("katex.min.css")
    .toString()
    .replace(/src:url\((fonts\/[\w-]+\.woff2)\)[^;}]*/g, embedded);
}
