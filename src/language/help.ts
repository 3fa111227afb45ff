import { type Tagged, tagged, tagOf } from "../support/tag.js";
import { FAULT_EXAMPLES } from "./faults.js";
import { FUNCTIONS } from "./functions.js";
import { usageOf, type Verb } from "./verb.js";

export interface Help extends Tagged<"Help"> {
  readonly text: string;
}

export function isHelp(value: unknown): value is Help {
  return tagOf(value) === "Help";
}

export type Entry = readonly [form: string, meaning: string];

/** One topic. `help` prints it, and the manual's reference is made from it. */
export interface Page {
  readonly name: string;
  readonly usage?: string;
  readonly paragraphs: readonly string[];
  readonly sections: readonly { readonly title: string; readonly entries: readonly Entry[] }[];
  readonly example: string;
}

const LANGUAGE_PAGE: Page = {
  name: "language",
  paragraphs: [
    "One statement a line. A line continues inside brackets and after a comma, and # starts a comment. Values never change.",
  ],
  sections: [
    {
      title: "Forms",
      entries: [
        ["x = EXPR", "Binds a name."],
        ["print EXPR, ...", "Shows values on one line; a list of records as a table."],
        ['assert EXPR, "why"', "Stops, and shows both sides, if EXPR is false. The message may be left out."],
        ["seed 7", "Restarts the random stream, which begins at seed 1."],
        ["for x in LIST { ... }", "The list of each round's last value. 1..100 includes both ends."],
        ["LIST where COND", "The rows for which COND holds. A row's fields are names in COND, and it is the row."],
        ["LIST.field", "A column."],
        ["LIST[0]", "An element; LIST[-1] is the last, and LIST[0..4] the first five."],
        ['"text", 12, true, none', "Literals. none is a missing value."],
        ["[a, b], { key: value }", "A list and a record."],
        ["+ - * / %", "Arithmetic; + also joins texts, and lists."],
        ["== != < <= > >= in", "Comparisons, by value; also not in, and, or, not."],
      ],
    },
  ],
  example: "squares = for n in 1..5 { { n: n, square: n * n } }\nprint squares where square > 5",
};

const FAULTS_PAGE: Page = {
  name: "faults",
  paragraphs: [
    "A fault is a value, and prints as it is typed. A macro or flip-flop is named by the net that it drives. Quote a name that is neither a word nor a number; (EXPR) may stand for any name or number. A list of faults is a multiple fault.",
  ],
  sections: [
    {
      title: "Forms",
      entries: [
        ["flip g3[110]", "Complements one row of a truth table. The leftmost bit is the macro's first input."],
        [
          "rewire g3->g5 to g2",
          "The pin of g5 that g3 drives gets g2. Where a net enters twice, g3->g5:2 picks pin 2.",
        ],
        ["rewire g5->output to g3", "The primary output that g5 drives gets g3."],
        ["stuck G8 at 0", "Holds a net at a value, wherever it goes."],
        ["stuck G8->G15 at 1", "Holds only its branch into G15."],
        ["stuck G17->output at 0", "Holds only its branch to the primary output."],
        ["bridge G8 and G15", "A short: both nets carry their AND. Also or, and over, where the first drives both."],
        ["upset G5 at 12", "Complements a flip-flop once, at the start of cycle 12. Cycles count from 1."],
        ["glitch G8 at 12", "Complements a net during cycle 12."],
        ["transition A on 0 to B", "A wrong next state in a state table."],
        ["transition A on 0 gives 01", "A wrong output in a state table."],
        ["powerup G5 to x", "The power-up reset leaves 0, 1 or an unknown value."],
        ["random flip", "Drawn when injected; also random rewire, stuck, bridge, upset, glitch and transition."],
      ],
    },
  ],
  example:
    'model = load "four-macros"\nfor net in ["g2", "g3"] {\n  print simulate model against (inject stuck (net) at 0 into model)\n}',
};

const FUNCTIONS_PAGE: Page = {
  name: "functions",
  paragraphs: [],
  sections: [
    { title: "Functions", entries: Array.from(FUNCTIONS.values(), ({ usage, help }): Entry => [usage, help]) },
  ],
  example: "print mean([1, 2, 6]), max(1..10), round(2 / 3, 2)",
};

function pageOf(verb: Verb): Page {
  const operands = [verb.subject, ...(verb.object ? [verb.object] : [])];
  const sentence = (text: string): string => `${text[0].toUpperCase()}${text.slice(1)}.`;
  const sections = [
    { title: "Takes", entries: operands.map(({ name, type }): Entry => [name, sentence(type.expects)]) },
    {
      title: "Options",
      entries: Object.entries(verb.options).map(([name, { type, help }]): Entry => [
        name,
        `${sentence(type.expects).replace(/^True/, "true")} ${help}`,
      ]),
    },
    { title: "Result", entries: Object.entries(verb.fields ?? {}) },
  ];
  return {
    name: verb.name,
    usage: usageOf(verb),
    paragraphs: verb.details ? [verb.summary, verb.details] : [verb.summary],
    sections: sections.filter(({ entries }) => entries.length > 0),
    example: verb.example.trim(),
  };
}

export function helpPages(verbs: readonly Verb[]): Page[] {
  return [LANGUAGE_PAGE, FAULTS_PAGE, FUNCTIONS_PAGE, ...verbs.map(pageOf)];
}

/** Words whose help is part of a wider page. */
const COVERED_BY: ReadonlyMap<string, string> = new Map([
  ...["print", "assert", "seed", "for", "where", "help"].map((word) => [word, "language"] as const),
  ...Object.keys(FAULT_EXAMPLES).map((word) => [word, "faults"] as const),
  ...Array.from(FUNCTIONS.keys(), (word) => [word, "functions"] as const),
]);

export function helpTopics(verbs: readonly Verb[]): string[] {
  return [...helpPages(verbs).map(({ name }) => name), ...COVERED_BY.keys()];
}

const WIDTH = 100;
const WIDEST_FORM = 28;

function wrap(text: string, indent: number): string {
  const lines = text.match(new RegExp(`\\S(?:.{0,${WIDTH - indent - 1}}(?=\\s|$)|\\S*)`, "g")) ?? [];
  return lines.join(`\n${" ".repeat(indent)}`);
}

function entriesText(entries: readonly Entry[]): string {
  const indent = Math.min(WIDEST_FORM, Math.max(...entries.map(([form]) => form.length))) + 4;
  const lead = (form: string): string =>
    form.length + 4 > indent ? `  ${form}\n${" ".repeat(indent)}` : `  ${form}`.padEnd(indent);
  return entries.map(([form, meaning]) => lead(form) + wrap(meaning, indent)).join("\n");
}

function pageText({ usage, paragraphs, sections, example }: Page): string {
  return [
    ...(usage ? [usage] : []),
    ...paragraphs.map((paragraph) => wrap(paragraph, 0)),
    ...sections.map(({ title, entries }) => `${title}:\n${entriesText(entries)}`),
    `Example:\n${example.replace(/^/gm, "  ")}`,
  ].join("\n\n");
}

/** The overview, or the page on one of `helpTopics`. */
export function help(verbs: readonly Verb[], topic?: string): Help {
  const pages = helpPages(verbs);
  const page =
    pages.find(({ name }) => name === topic) ?? pages.find(({ name }) => name === COVERED_BY.get(topic ?? ""));
  const overview = [
    "A command reads: verb subject [preposition object] [with option = value, ...]",
    entriesText(verbs.map((verb) => [usageOf(verb).replace(/ \[with.*/, ""), verb.summary])),
    "For forms, options and an example, try help VERB, help language, help faults or help functions.",
  ];
  return tagged("Help", { text: page ? pageText(page) : overview.join("\n\n") });
}
