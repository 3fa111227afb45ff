// The package as a user gets it: installed by npm, outside the checkout. The npm is the one that runs the tests.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { VERSION } from "../../src/support/version.js";
import { KernelClient } from "../kernel/client.js";
import { need, program, projectRoot, scratchFolder, sharedPath } from "../support/outside.js";

const CONSUMER = `import { type Circuit, classify, loadCircuit } from "faultlab";

const counter: Circuit = await loadCircuit("counter");
const classes = await classify(counter);
// @ts-expect-error The types are real, not \`any\`.
void classes.nothing;
export const found: [string, boolean] = [counter.name, classes.detectable > 0];
`;

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** npm is run as the script that it is, because on Windows its command needs a shell. */
function npmRunner(context) {
  const script = process.env.npm_execpath;
  need(context, script?.endsWith("npm-cli.js"), "npm (run the tests through it)");
  return (cwd, command, ...args) =>
    run(cwd, process.execPath, script, command, "--prefer-offline", "--no-audit", "--no-fund", ...args);
}

/** A copy of the project's files as they are now, with nothing built. Building in place would disturb other tests. */
function copyOfSources(context, folder) {
  const files = run(
    projectRoot,
    program(context, "git"),
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
  ).split("\0");
  for (const file of files)
    if (file && existsSync(join(projectRoot, file))) cpSync(join(projectRoot, file), join(folder, file));
  return folder;
}

const SOURCES = {
  "the README's package": (context, sources, npm) => {
    const readme = readFileSync(join(projectRoot, "README.md"), "utf8");
    const block = /## In a project of yours[^]*?```sh\n([^]*?)```/.exec(readme)[1];
    const commands = Array.from(block.matchAll(/^npm ([^#\n]*)/gm), ([, words]) => words.trim().split(" "));
    const [install, tarball] = commands.pop();
    expect(install).toBe("install");
    for (const command of commands) npm(sources, ...command);
    return tarball.replace("CHECKOUT", sources).replace("VERSION", VERSION);
  },
  "a git URL": (context, sources, npm) => {
    if (parseInt(npm(sources, "--version")) >= 12) context.skip("npm 12 installs nothing from a git URL");
    const git = (...args) =>
      run(
        sources,
        program(context, "git"),
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@localhost",
        "-c",
        "commit.gpgsign=false",
        ...args,
      );
    git("init");
    git("add", "--all");
    git("commit", "--message", "Sources");
    return `git+${pathToFileURL(sources)}`;
  },
};

test.for(Object.keys(SOURCES))(
  "installed from %s, it runs scripts, registers a kernel and is a typed library",
  { timeout: 900_000 },
  async (source, context) => {
    const script = sharedPath(context, join("acceptance", "first-run.flab"));
    const [npm, scratch] = [npmRunner(context), scratchFolder(context)];
    const project = join(scratch, "a user's project");
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
    npm(project, "install", SOURCES[source](context, copyOfSources(context, join(scratch, "sources")), npm));
    const faultlab = (...args) => npm(project, "exec", "--offline", "--", "faultlab", ...args);

    expect(faultlab("run", script)).toBe("ok\n");

    faultlab("kernel", "install", "--prefix", scratch);
    const { argv } = JSON.parse(
      readFileSync(join(scratch, "share", "jupyter", "kernels", "faultlab", "kernel.json"), "utf8"),
    );
    expect(argv[1]).toContain("a user's project");
    expect(existsSync(join(scratch, "share", "jupyter", "labextensions", "faultlab", "package.json"))).toBe(true);
    const kernel = await KernelClient.start(argv);
    context.onTestFinished(() => kernel.stop());
    expect((await kernel.execute('adder = load "adder"\nshow adder')).published.at(-1).content.data).toHaveProperty([
      "image/svg+xml",
    ]);
    expect(
      await kernel.execute("%%ts\nconst run = await faultlab.simulate(adder);\nconsole.log(run.outputs.length);"),
    ).toMatchObject({ printed: "512\n" });
    expect((await kernel.execute("%%ts\nrun.nothing")).reply.evalue).toContain("does not exist on type");

    writeFileSync(join(project, "consumer.ts"), CONSUMER);
    const tsc = createRequire(import.meta.url).resolve("typescript/lib/tsc.js");
    run(
      project,
      process.execPath,
      tsc,
      "--strict",
      "--skipLibCheck",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "consumer.ts",
    );
    const printFound = 'import("./consumer.js").then(({ found }) => console.log(JSON.stringify(found)))';
    expect(JSON.parse(run(project, process.execPath, "--eval", printFound))).toEqual(["counter", true]);
  },
);
