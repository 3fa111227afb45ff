import { VERBS } from "../commands/index.js";
import { escapeHtml } from "../display/escape.js";
import { KEYWORDS } from "../language/assist.js";
import { FAULT_EXAMPLES } from "../language/faults.js";
import { isFormatMagic, magicOf } from "./magic.js";

type Kind = "comment" | "string" | "number" | "verb" | "fault" | "keyword" | "plain";
/** The first pattern that fits at a place names the text there. */
type Rules = readonly (readonly [Kind, string])[];

const anyOf = (words: readonly string[]): string => `(?:${words.join("|")})\\b`;
const NUMBER = String.raw`\d+(?:\.\d+)?(?:[eE][-+]?\d+)?\b`;
/** A field is never a keyword, and the dots of a range start no field. */
const OTHER_WORD = String.raw`\.\.+|\.?\w+`;

const LANGUAGE_RULES: Rules = [
  ["comment", "#.*"],
  ["string", String.raw`"""[^]*?(?:"""|$)|"(?:\\.|[^"\\\n])*"?`],
  ["number", NUMBER],
  ["plain", String.raw`\w+(?= *=(?!=)|:)`],
  ["verb", anyOf(VERBS.map(({ name }) => name))],
  ["fault", anyOf([...Object.keys(FAULT_EXAMPLES), "at", "to", "on", "gives"])],
  ["keyword", anyOf([...KEYWORDS, ...VERBS.flatMap(({ object }) => object?.preposition ?? [])])],
  ["plain", OTHER_WORD],
];

const TYPESCRIPT_RULES: Rules = [
  ["comment", String.raw`%%ts|//.*|/\*[^]*?\*/`],
  ["string", String.raw`"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\x60(?:\\.|[^\x60\\])*\x60`],
  ["number", NUMBER],
  [
    "keyword",
    anyOf(
      "as async await class const else false for from function if import let new null of return true type while".split(
        " ",
      ),
    ),
  ],
  ["plain", OTHER_WORD],
];

const HDL_WORDS = `always always_comb always_ff architecture assign begin case default else elsif end endcase endmodule entity
  if input is localparam logic module negedge output parameter port posedge process reg signal then when wire`;

/** One set for all the formats that a cell may be typed in. */
const FORMAT_RULES: Rules = [
  ["verb", String.raw`%%\w+`],
  ["comment", String.raw`#(?= ).*|//.*|(?<!\S)-- [A-Za-z].*|/\*[^]*?\*/`],
  ["string", String.raw`"(?:\\.|[^"\\\n])*"`],
  ["number", String.raw`\d*'[bodh]\w+|${NUMBER}`],
  ["keyword", String.raw`(?<=\n)\.\w+|[A-Z]+(?=\()|${anyOf(HDL_WORDS.split(/\s+/))}`],
  ["plain", String.raw`\w+`],
];

/** A cell's source as HTML, each token in a span whose class is its kind. */
export function highlighted(source: string): string {
  const magic = magicOf(source);
  const rules =
    magic?.name === "%%ts" ? TYPESCRIPT_RULES : magic && isFormatMagic(magic) ? FORMAT_RULES : LANGUAGE_RULES;
  const tokens = new RegExp([...rules.map(([, pattern]) => `(${pattern})`), "[^]"].join("|"), "g");
  return source.replace(tokens, (token, ...groups: unknown[]) => {
    const [kind] = rules.find((_, i) => groups[i] !== undefined) ?? ["plain"];
    return kind === "plain" ? escapeHtml(token) : `<span class="${kind}">${escapeHtml(token)}</span>`;
  });
}

const CODEMIRROR_STYLES: Readonly<Record<Kind, string | null>> = {
  comment: "comment",
  string: "string",
  number: "number",
  verb: "keyword",
  fault: "atom",
  keyword: "builtin",
  plain: null,
};

const styled = (rules: Rules): [style: string | null, pattern: string][] =>
  rules.map(([kind, pattern]) => [CODEMIRROR_STYLES[kind], pattern]);

/** The rules for JupyterLab's editor, by what a cell is written in. */
export function editorRules(): Record<"language" | "typescript" | "format", ReturnType<typeof styled>> {
  return { language: styled(LANGUAGE_RULES), typescript: styled(TYPESCRIPT_RULES), format: styled(FORMAT_RULES) };
}

/** The `kernel.js` that the classic notebook loads with a kernel: the same rules as a CodeMirror 5 mode. */
export function codeMirrorScript(): string {
  const rules = styled(LANGUAGE_RULES).map(([style, pattern]) => [style, `^(?:${pattern})`]);
  return `define([
  "codemirror/lib/codemirror",
  "base/js/namespace",
  "notebook/js/codecell",
  "codemirror/mode/javascript/javascript",
  "codemirror/mode/verilog/verilog",
], (CodeMirror, Jupyter, { CodeCell }) => {
  const rules = ${JSON.stringify(rules)}.map(([style, pattern]) => [style, new RegExp(pattern)]);
  CodeMirror.defineMode("faultlab", () => ({
    lineComment: "#",
    startState: () => ({ verbatim: false }),
    token(stream, state) {
      if (state.verbatim || stream.match('"""')) {
        state.verbatim = !stream.match(/^.*?"""/);
        if (state.verbatim) stream.skipToEnd();
        return "string";
      }
      const rule = rules.find(([, pattern]) => stream.match(pattern));
      if (!rule) stream.next();
      return rule ? rule[0] : null;
    },
  }));
  CodeMirror.defineMode("faultlab_ts", (config) => CodeMirror.getMode(config, "text/typescript"));
  CodeCell.options_default.highlight_modes.magic_faultlab_ts = { reg: ["^%%ts"] };
  CodeMirror.defineMode("faultlab_verilog", (config) => CodeMirror.getMode(config, "text/x-systemverilog"));
  CodeCell.options_default.highlight_modes.magic_faultlab_verilog = { reg: ["^%%(verilog|sv|v)( |$)"] };
  // The cells may have been drawn before this script arrived.
  function onload() {
    Jupyter.notebook._dispatch_mode("faultlab", { name: "faultlab" });
    for (const cell of Jupyter.notebook.get_cells()) if (cell.cell_type === "code") cell.auto_highlight();
  }
  return { onload };
});
`;
}
