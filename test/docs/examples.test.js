// Every example in the manual and in help runs. The blocks of one page share their variables and their folder.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { VERBS } from "../../src/commands/index.js";
import { createSession } from "../../src/commands/session.js";
import { errorText } from "../../src/display/error-text.js";
import { helpPages } from "../../src/language/help.js";
import { projectRoot, scratchFolder } from "../support/outside.js";
import { runScript } from "../support/script.js";

const pages = [
  "README.md",
  ...readdirSync(join(projectRoot, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const tokensOf = (page) => new MarkdownIt().parse(readFileSync(join(projectRoot, page), "utf8"), {});

/** The page's blocks in `language`, each with the output or error block that follows it. */
function examplesOf(page, language) {
  const blocks = tokensOf(page).filter(({ type }) => type === "fence");
  return blocks.flatMap(({ info, content }, i) => {
    const next = blocks[i + 1];
    return info === language ? [{ code: content, [next?.info]: next?.content.trimEnd() }] : [];
  });
}

// The reference holds the examples of help, which run below.
test.for(pages.filter((page) => page !== "docs/reference.md" && examplesOf(page, "flab").length > 0))(
  "the scripts of %s run",
  async (page, context) => {
    const session = createSession({ folder: scratchFolder(context) });
    for (const { code, output, error } of examplesOf(page, "flab")) {
      const run = runScript(code, { session, file: "example.flab" });
      if (error !== undefined) expect(await run.catch(errorText)).toBe(error);
      else if (output !== undefined) expect((await run).printed).toBe(output);
      else await expect(run, code).resolves.toBeDefined();
    }
  },
);

test("the README's pictures are those that its script draws", async (context) => {
  const folder = scratchFolder(context);
  await runScript(examplesOf("README.md", "flab")[0].code, { folder });
  for (const name of ["diagnosis.svg", "campaign.svg"])
    await expect(readFileSync(join(folder, name), "utf8")).toMatchFileSnapshot(`../../docs/${name}`);
});

test.for(helpPages(VERBS).map(({ name, example }) => [name, example]))(
  "the example of help %s runs",
  async ([, example], context) => {
    const folder = scratchFolder(context);
    const { printed } = await runScript(example, { folder });
    expect(printed + readdirSync(folder)).not.toBe("");
  },
);

test("the TypeScript examples of docs/api.md pass the type checker and run", (context) => {
  const folder = scratchFolder(context);
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(projectRoot, join(folder, "node_modules", "faultlab"), "junction");
  const examples = examplesOf("docs/api.md", "ts");
  examples.forEach(({ code }, i) => writeFileSync(join(folder, `example${i}.mts`), code));
  const node = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
  const flags = ["--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2022"];
  node(join(projectRoot, "node_modules/typescript/bin/tsc"), ...flags, ...examples.map((_, i) => `example${i}.mts`));
  expect(examples.map((_, i) => node(`example${i}.mjs`).trimEnd())).toEqual(examples.map(({ output }) => output));
});

test.for(pages)("the links of %s lead somewhere", (page) => {
  const inline = tokensOf(page).flatMap(({ children }) => children ?? []);
  const targets = inline
    .map((token) => token.attrGet("href") ?? token.attrGet("src"))
    .filter((target) => target && !/^https?:/.test(target));
  expect(targets.filter((target) => !existsSync(join(projectRoot, dirname(page), target.replace(/#.*/, ""))))).toEqual(
    [],
  );
});
