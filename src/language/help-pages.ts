// The topics of help that belong to no verb.
import { FUNCTION_GROUPS } from "./functions.js";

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
        ["seed 7", "Restarts the random stream, which begins at seed 1. A text, such as a name, is a seed too."],
        ["for x in LIST { ... }", "The list of each round's last value. 1..100 includes both ends."],
        ["if COND { ... } else { ... }", "The last value of the block that runs. else if goes on; with no else, none."],
        [
          "define f(a, b = 1) { ... }",
          "A function, which gives its last value. What it binds is its own. help f shows the comment above it.",
        ],
        ["LIST where COND", "The rows for which COND holds. A row's fields are names in COND, and it is the row."],
        ["outer.x", "In COND, the variable x, where a field of that name hides it."],
        ["LIST.field", 'A column; also LIST["any name"].'],
        ["LIST[0]", "An element; LIST[-1] is the last, and LIST[0..4] the first five."],
        ['"text", 12, true, none', "Literals. none is a missing value."],
        ['"""text"""', "A text of any number of lines, taken as it stands."],
        ["[a, b], { key: value }", "A list and a record."],
        ["+ - * / %", "Arithmetic; + also joins texts, lists and records."],
        ["== != < <= > >= in", "Comparisons, by value; also not in, and, or, not."],
      ],
    },
  ],
  example:
    'define parity(n) {\n  if n % 2 == 0 { "even" } else { "odd" }\n}\nsquares = for n in 1..5 { { n: n, square: n * n, parity: parity(n) } }\nprint squares where square > 5',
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
  paragraphs: [
    "A table is a list of records. Statistics count true as 1 and pass over none. A mathematical function takes a list in place of a number.",
  ],
  sections: Object.entries(FUNCTION_GROUPS).map(([title, functions]) => ({
    title,
    entries: Object.values(functions).map(({ usage, help }): Entry => [usage, help]),
  })),
  example:
    'print mean([1, 2, 6]), max(1..10), round(2 / 3, 2)\nkinds = group((classify load "counter").faults, "class")\nprint select(extend(kinds, { percent: 100 * count / sum(kinds.count) }), "class", "count", "percent")',
};

export const TOPIC_PAGES: readonly Page[] = [LANGUAGE_PAGE, FAULTS_PAGE, FUNCTIONS_PAGE];
