import { parseArgs } from "node:util";
import { InputError } from "../support/errors.js";
import { didYouMean } from "../support/words.js";

/** The call itself is wrong, which exits with 2. */
export class UsageError extends InputError {
  constructor(message: string, hint: string = "faultlab --help lists the calls") {
    super(message, { hint });
  }
}

export const USAGE = `faultlab: a notebook laboratory for faults in digital circuits

Usage:
  faultlab                        a prompt, with completion and history
  faultlab run FILE.flab          run a script (- reads it from standard input)
  faultlab run -e 'TEXT'          run the text
  faultlab run FILE.ipynb         execute a notebook, with no Python
  faultlab help [TOPIC]           the verbs of the language, or one of them
  faultlab kernel install         register the Jupyter kernel
  faultlab benchmarks get         download the public benchmark suites
  faultlab handout FOLDER         write the course's lessons, without their solutions
  faultlab grade FOLDER           grade the handed-in notebooks in a folder, as CSV

Options:
  --set NAME=VALUE                give a variable, in place of the script's first binding of it
  --threads N                     use at most N threads; results do not depend on it
  --shard K/N                     run: each campaign does only part K of N, for a job array
  --json                          run: print each print as one line of JSON
  --out FILE.ipynb                run, for a notebook: write it with its outputs
  --out FILE.csv                  grade: write the marks there
  --lessons PATH                  handout, grade: a lesson or a folder of your own, in place of the course
  --html FILE.html                run, for a notebook: write it as a page
  --prefix DIR                    kernel install: register under DIR/share/jupyter
  -h, --help                      this text
  -v, --version                   the version

Exit status: 0 on success, 1 for a failed assert or an error in a script or file, 2 for a wrong call.
load also looks in the folders of the variable FAULTLAB_PATH.`;

const FLAGS = {
  eval: { type: "string", short: "e" },
  json: { type: "boolean" },
  threads: { type: "string" },
  shard: { type: "string" },
  set: { type: "string", multiple: true },
  out: { type: "string" },
  html: { type: "string" },
  lessons: { type: "string" },
  prefix: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>["values"];

export function parseCall(args: readonly string[]): { words: string[]; flags: Flags } {
  const { values, positionals, tokens } = parseArgs({ args: [...args], options: FLAGS, strict: false, tokens: true });
  const seen = new Set<string>();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    if (!Object.hasOwn(FLAGS, token.name)) {
      throw new UsageError(
        `unknown option ${token.rawName}`,
        didYouMean(
          token.rawName,
          Object.keys(FLAGS).map((name) => `--${name}`),
        ),
      );
    }
    const takesValue = FLAGS[token.name as keyof Flags].type === "string";
    const hasValue = token.value !== undefined && (token.inlineValue || !/^--\w/.test(token.value));
    if (takesValue !== hasValue) throw new UsageError(`${token.rawName} ${takesValue ? "needs a" : "takes no"} value`);
    if (seen.has(token.name) && token.name !== "set") throw new UsageError(`${token.rawName} is given twice`);
    seen.add(token.name);
  }
  return { words: positionals, flags: values as Flags };
}

/** Refuses a flag that `call` would ignore. */
export function allowOnly(flags: Flags, allowed: readonly (keyof Flags)[], call: string): void {
  const stray = Object.keys(flags).find((flag) => !allowed.includes(flag as keyof Flags));
  if (stray) throw new UsageError(`${stray === "eval" ? "-e" : `--${stray}`} does not apply to ${call}`);
}

export function threadsOf({ threads }: Flags): number | undefined {
  if (threads === undefined) return undefined;
  if (!/^[1-9]\d{0,3}$/.test(threads))
    throw new UsageError(`--threads takes a whole number from 1 up, not "${threads}"`);
  return Number(threads);
}

export function shardOf({ shard }: Flags): [part: number, parts: number] | undefined {
  if (shard === undefined) return undefined;
  const [, part, parts] = /^(\d{1,9})\/(\d{1,9})$/.exec(shard)?.map(Number) ?? [];
  if (part >= 1 && part <= parts) return [part, parts];
  throw new UsageError(`--shard takes K/N with K from 1 to N, such as 3/10, not "${shard}"`);
}

/** The `--set` flags as names and the text of their values. */
export function settingsOf({ set = [] }: Flags): [name: string, text: string][] {
  return set.map((setting) => {
    const parts = /^([\p{L}_][\p{L}\d_]*)=(.*)$/su.exec(setting);
    if (!parts) throw new UsageError(`--set takes NAME=VALUE, not "${setting}"`);
    return [parts[1], parts[2]];
  });
}
