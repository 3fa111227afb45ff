import { readFileSync, writeFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { expect, test } from "vitest";
import { jupyterDataFolder } from "../../src/cli/kernel-install.js";
import { scratchFolder } from "../support/outside.js";
import { faultlab } from "../support/script.js";

test.for([
  ["linux", {}, ["home", ".local", "share", "jupyter"]],
  ["linux", { XDG_DATA_HOME: "xdg" }, ["xdg", "jupyter"]],
  ["darwin", {}, ["home", "Library", "Jupyter"]],
  ["win32", { APPDATA: "roaming" }, ["roaming", "jupyter"]],
  ["win32", { APPDATA: "roaming", JUPYTER_DATA_DIR: "own" }, ["own"]],
])("on %s with %j, kernels go where Jupyter looks", ([platform, env, parts]) => {
  expect(jupyterDataFolder(platform, env, "home")).toBe(join(...parts));
});

test("the kernel is registered with full paths and with its JupyterLab extension, for the user or under a prefix", (context) => {
  const cwd = scratchFolder(context);
  const env = { ...process.env, PATH: "", JUPYTER_DATA_DIR: join(cwd, "user") };
  for (const [flags, data] of [
    [[], "user"],
    [["--prefix", "my env"], join("my env", "share", "jupyter")],
  ]) {
    const folder = join(data, "kernels", "faultlab");
    expect(faultlab(["kernel", "install", ...flags], { cwd, env })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(folder),
    });
    const { argv, language } = JSON.parse(readFileSync(join(cwd, folder, "kernel.json"), "utf8"));
    expect([language, argv.map(isAbsolute)]).toEqual(["faultlab", [true, true, false]]);
    const extension = join(cwd, data, "labextensions", "faultlab");
    const { load } = JSON.parse(readFileSync(join(extension, "package.json"), "utf8")).jupyterlab._build;
    expect(readFileSync(join(extension, load), "utf8")).toContain("faultlab:schematics");
  }
});

test("a prefix that cannot be written gets its cause", (context) => {
  const file = join(scratchFolder(context), "file");
  writeFileSync(file, "");
  expect(faultlab(["kernel", "install", "--prefix", file])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: cannot write .*not a folder\n$/),
  });
});
