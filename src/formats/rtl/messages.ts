// The errors of Yosys and slang, in our words and at the user's line.
import { IN_BROWSER } from "../../support/environment.js";
import { InputError } from "../../support/errors.js";
import type { YosysOutcome } from "../../synthesize/yosys-job.js";
import { quoted, type Source } from "../source.js";
import type { SourceFiles } from "./files.js";
import type { Misreading } from "./misread.js";
import { lineOf, TOKENS } from "./outline.js";

const FIRST_ERROR = /^(.*?)ERROR: (.*)/m;
const SLANG_ERROR = /^(.*?)\berror: (.*)/m;
/** Makes Yosys say which process it is at, since its errors about a process name no line. */
export const NAME_PROCESSES = "logger -warn using.process|Found.async.reset";
/** What is only for simulation, or has no gates. */
const NO_CIRCUIT =
  /^(?:forever|wait|fork|force|release|deassign|real|realtime|trireg|r?tran(?:if[01])?|r?[npc]mos|class|new|program)$/;
/** What Yosys's own reader does not take, or takes only in part. */
const NEEDS_SLANG =
  /^(?:import|interface|modport|type|inside|typedef|struct|union|return|break|continue|foreach|let|bind|alias|string|void|disable|timeunit|::|'|[=!]=\?)$/;

/** Yosys's messages, and ours for them; `word` finds the line where Yosys gives none. */
const CAUSES: readonly (readonly [theirs: RegExp, ours: string, hint?: string, word?: string])[] = [
  [
    /.*call stack.*/,
    "the design nests without end",
    "does a module instantiate itself, or a function call itself without end?",
  ],
  [/.*undefined macro `?unconnected_drive/, "`unconnected_drive is not read", "declare those inputs tri0 or tri1"],
  [/Can't open include file (.*)/, "cannot find the included file $1", 'name its folder: with includes = ["folder"]'],
  [
    /Can not open file (.*) for .*/,
    "cannot find the memory file $1",
    'it is looked for beside the design and the script; name another folder: with includes = ["folder"]',
  ],
  [
    /Unimplemented compiler directive or undefined macro `?(\S+)/,
    "the macro $1 is not defined",
    "list the file that defines it first, or give it: with defines = { $1: 1 }",
  ],
  [
    /System task \$(?:finish|stop) executed/,
    "the design ends its own simulation here",
    "is this a check of its parameters?",
  ],
  [
    /Multiple edge sensitive events found.*|Found non-synthesizable event list.*/,
    "this process is no flip-flop: it has several edges, or edges and levels",
    "each edge but the clock's needs a branch of its own, as in if (rst) ... else ...",
  ],
  [
    /Module (\S+) referenced in module \S+ in cell (\S+) has only (\d+) ports.*/,
    "$1 has $3 ports, and its instance $2 is given more",
  ],
  [
    /Cannot add \w+ (\S+) because a .* with the same name was already created at (.*:\d+)\..*/,
    "$1 is already declared, at $2",
  ],
  [/Missing details for module port (.*)/, "the port $1 is declared neither input nor output"],
  [/Identifier (.*) is implicitly declared and .*/, "$1 is not declared"],
  [/use of undeclared identifier '(.*)'; did you mean '(.*)'.*/, "$1 is not declared", "did you mean $2?"],
  [/use of undeclared identifier '(.*)'/, "$1 is not declared"],
  [/unknown module '(.*)'/, "the module $1 is not defined", "list the file that defines it"],
  [/unknown (?:class or )?package '(.*)'/, "the package $1 is not defined", "list the file that defines it"],
  [
    /Found error in internal cell \S*?\.(\S+) \((.*)\) .*/,
    "the cell $1 lacks a port or a parameter of $2, or has one of the wrong width",
  ],
  [/Async reset (\S+) yields non-constant value.*/, "the asynchronous reset $1 gives no constant value"],
  [/Module (\S+) referenced in .* does not have a (port|parameter) named '?([^']*)'?/, "$1 has no $2 $3"],
  [
    /.*(?:for-loop|generate loop|[Ww]hile loop).* not constant.*|While loops are only allowed.*/,
    "this loop's bounds are not constant, so it cannot become gates",
    "count between constants, and put any other condition in an if",
    "while",
  ],
  [
    /Expression width (\d+) exceeds implementation limit of (\d+).*/,
    "the limit is $2 bits in an expression, and this needs $1",
  ],
  [
    /Can't find object for defparam.*/,
    "this defparam reaches no parameter of an instance in its module",
    "give the value at the instance: #(.NAME(value))",
    "defparam",
  ],
  [
    /unsupported system task '\$readmem.*/,
    "cannot find the memory file, or it holds more than numbers",
    'name its folder: with includes = ["folder"]',
  ],
  [
    /top-level module '(.*)' has unconnected interface port '(.*)'/,
    "the top module $1 has the interface $2 as a port",
    "put it in a module that has plain ports and an instance of the interface",
  ],
  [/Feature unimplemented at .*/, "slang cannot make gates of this"],
  [
    /Assert .* failed in .*|Yosys stopped on this design.*/,
    "Yosys stopped on this design",
    "try its modules one by one with top, to find the one at fault",
  ],
  [/Can't resolve (function|task) name (.*)/, "the $1 $2 is not defined, or is only for simulation"],
];

/** The line of Yosys's first error, for telling which of two attempts came further. */
export function progressOf(log: string): number {
  const [, file, line] = /source(\d+)\.v:(\d+)/.exec(FIRST_ERROR.exec(log)?.[0] ?? "") ?? [];
  return /syntax error|SystemVerilog/.test(log) && file ? Number(file) * 2 ** 32 + Number(line) : Infinity;
}

function slangAdvice(unavailable: YosysOutcome["unavailable"]): string {
  if (IN_BROWSER) return "slang is not part of this site; use faultlab on your own machine";
  return unavailable === "package"
    ? "install it beside faultlab: npm install yosys-slang@npm:@yowasp/yosys@0.65.176-dev.1145"
    : "slang needs Node 22 or later, from nodejs.org or conda-forge";
}

/** The hint for an error in a SystemVerilog file that only Yosys's own reader has seen. */
function trySlang(file: string, unavailable: YosysOutcome["unavailable"]): string | undefined {
  if (!unavailable || !/\.svh?$/i.test(file)) return undefined;
  return `if this is valid SystemVerilog, slang reads it; ${slangAdvice(unavailable)}`;
}

export function needsSlang({ what, token }: Misreading, unavailable: YosysOutcome["unavailable"]): InputError {
  const hint = slangAdvice(unavailable);
  return token.source.error(`${what} is read by slang, which cannot run here`, lineOf(token), {
    word: token.text,
    hint,
  });
}

function wordsAt(source: Source, line: number): string[] {
  return (source.text.split("\n", line)[line - 1]?.match(TOKENS) ?? []).filter((word) => !/^\/[/*]/.test(word));
}

/** Yosys names only the kind of token at which it stopped, so the cause is looked for on the line. */
function syntaxError(
  message: string,
  source: Source,
  line: number,
  unavailable: YosysOutcome["unavailable"],
): InputError {
  const words = wordsAt(source, line);
  const error = (text: string, word?: string, hint?: string): InputError => source.error(text, line, { word, hint });
  const foreign =
    words.find((word) => /^[^"]*[^\t -~]/.test(word)) ??
    (/^[^"/]*\u00a0/.test(source.place(line).text ?? "") ? "\u00a0" : undefined);
  if (foreign)
    return error("syntax error", foreign, "the line holds a character that is not ASCII, such as a no-break space");
  const [simulated, advanced] = [NO_CIRCUIT, NEEDS_SLANG].map((pattern) => words.find((word) => pattern.test(word)));
  if (simulated)
    return error(
      `${simulated} cannot become gates`,
      simulated,
      "put what is only for simulation between `ifndef SYNTHESIS and `endif",
    );
  const [, found = "", expected] = /unexpected (.*?)(?:, expecting (.*))?$/.exec(message) ?? [];
  const inWords = (token: string): string => {
    if (/^'.+'$/.test(token)) return quoted(token.slice(1, -1));
    if (/^TOK_(?:ID|USER_TYPE|PKG_USER_TYPE)$/.test(token)) return "a name";
    if (/CONSTVAL|BASE|REALVAL/.test(token)) return "a number";
    if (/end of file|\$end/.test(token)) return "the end of the file";
    const keyword = token.slice("TOK_".length).toLowerCase();
    return token.startsWith("TOK_") && words.includes(keyword) ? quoted(keyword) : "";
  };
  const wanted = expected?.split(" or ").map(inWords).filter(Boolean).join(" or ");
  const text = `syntax error: ${inWords(found) || "something on this line"} cannot stand here${wanted ? `, where ${wanted} should` : ""}`;
  if (unavailable && advanced)
    return error(
      `this use of ${/^\w/.test(advanced) ? advanced : quoted(advanced)} is read by slang, which cannot run here`,
      advanced,
      `for SystemVerilog's ${advanced} and the like, ${slangAdvice(unavailable)}`,
    );
  const previous = line > 1 ? wordsAt(source, line - 1) : [];
  const lacksEnd = previous.includes("=") || /^(?:wire|reg|logic|assign)$/.test(previous[0]);
  const hint =
    lacksEnd && /^[\w)\]}]/.test(previous.at(-1) ?? "") && !/^(?:begin|end|else)$/.test(previous.at(-1) ?? "")
      ? `is a ; missing at the end of line ${line - 1}?`
      : /^end(?:module|function|task|case)$/.test(words[0])
        ? "is an end missing before it?"
        : trySlang(source.file, unavailable);
  return error(text, /^'(.+)'$/.exec(found)?.[1], hint);
}

/** The first line of the user's files that has all the words, for a message that names no place. */
function lineWith(files: SourceFiles, words: readonly string[]): { source: Source; line: number } | undefined {
  for (const source of words.length > 0 ? files.sources : []) {
    const line = source.text
      .split("\n")
      .findIndex((text) =>
        words.every(
          (word) => text.replace(/\/\/.*/, "").includes(word) && (/\W/.test(word) || text.split(/\W/).includes(word)),
        ),
      );
    if (line >= 0) return { source, line: line + 1 };
  }
  return undefined;
}

/** The error for a log of Yosys's. `unavailable` says why slang could not be asked as well. */
export function failure(
  log: string,
  files: SourceFiles,
  main: Source,
  unavailable?: YosysOutcome["unavailable"],
): InputError {
  const [, before = "", raw = log.trim()] = SLANG_ERROR.exec(log) ?? FIRST_ERROR.exec(log) ?? [];
  const message = files.translated(raw);
  const [cause, ours, advice, word] = CAUSES.find(([pattern]) => pattern.test(message)) ?? [];
  const [, ...parts] = cause?.exec(message) ?? [];
  const fill = (text: string): string => text.replace(/\$(\d)/g, (_, i: string) => parts[Number(i) - 1]);
  const inCell = /in cell `\\?([^']+)'/.exec(raw)?.[1];
  const at =
    files.lineIn(before + raw) ??
    files.lineIn(log.match(/^(?:Source line|.*\$proc\$).*/gm)?.at(-1)) ??
    lineWith(files, word ? [word] : []) ??
    lineWith(
      files,
      /has only \d+ ports/.test(message)
        ? parts.slice(0, 2)
        : parts.slice(-1).map((part) => (inCell ? `.${part}` : part)),
    ) ??
    lineWith(files, inCell ? [inCell] : []);
  if (at && message.startsWith("syntax error")) return syntaxError(message, at.source, at.line, unavailable);
  const place = at?.source.place(at.line) ?? { file: main.file };
  const hint = cause ? advice && fill(advice) : trySlang(place.file, unavailable);
  return new InputError(ours ? fill(ours) : message.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase()), {
    place,
    hint,
  });
}
