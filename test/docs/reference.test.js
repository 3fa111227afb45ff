// docs/reference.md is made here from the verbs' declarations: `npm run reference` writes it again.
import { expect, test } from "vitest";
import { VERBS } from "../../src/commands/index.js";
import { helpPages } from "../../src/language/help.js";

const prose = (text) => text.replace(/[\\<*_|[\]]/g, "\\$&");
const fenced = (language, text) => `\`\`\`${language}\n${text}\n\`\`\``;

function sectionOf({ title, entries }) {
  const rows = entries.map(([form, meaning]) => `| \`${form.replaceAll("|", "\\|")}\` | ${prose(meaning)} |`);
  return [`| ${title} | |`, "| --- | --- |", ...rows].join("\n");
}

function pageOf({ name, usage, paragraphs, sections, example }) {
  return [
    `## ${name}`,
    ...(usage ? [fenced("text", usage)] : []),
    ...paragraphs.map(prose),
    ...sections.map(sectionOf),
    fenced("flab", example),
  ];
}

test("the reference says what help says", async () => {
  const pages = helpPages(VERBS);
  const parts = [
    "# Reference",
    "What `help` prints, generated from the verbs' declarations by `npm run reference`.",
    pages.map(({ name }) => `[${name}](#${name})`).join(" · "),
    ...pages.flatMap(pageOf),
  ];
  await expect(`${parts.join("\n\n")}\n`).toMatchFileSnapshot("../../docs/reference.md");
});
