import { type Tagged, tagged, tagOf } from "../support/tag.js";
import { FAULT_EXAMPLES } from "./faults.js";
import { FUNCTIONS } from "./functions.js";
import { type Entry, type Page, TOPIC_PAGES } from "./help-pages.js";
import { usageOf, type Verb } from "./verb.js";

export interface Help extends Tagged<"Help"> {
  readonly text: string;
}

export function isHelp(value: unknown): value is Help {
  return tagOf(value) === "Help";
}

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
  return [...TOPIC_PAGES, ...verbs.map(pageOf)];
}

/** Words whose help is part of a wider page. */
const COVERED_BY: ReadonlyMap<string, string> = new Map([
  ...["print", "assert", "seed", "for", "where", "outer", "if", "else", "define", "help"].map(
    (word) => [word, "language"] as const,
  ),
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
