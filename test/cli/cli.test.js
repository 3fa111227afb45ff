import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { progressText } from "../../src/display/progress.js";
import { VERSION } from "../../src/support/version.js";
import { scratchFolder } from "../support/outside.js";
import { cliPath, faultlab } from "../support/script.js";

test("a script prints only what print prints, and loads from its own folder", (context) => {
  const folder = scratchFolder(context);
  writeFileSync(join(folder, "mine.bench"), "INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n");
  writeFileSync(join(folder, "a.flab"), Buffer.from('\ufeff1 + 1\r\nprint (load "mine").outputs, "é"\r\n2', "utf16le"));
  expect(faultlab(["run", join(folder, "a.flab")])).toEqual({ status: 0, stdout: '["y"] é\n', stderr: "" });
});

test("--json prints a line for each print", () => {
  const { stdout } = faultlab(["run", "--json", "-"], { input: 'print [flip g[1]]\nprint 1, "a", { b: none }' });
  expect(stdout).toBe('["flip g[1]"]\n[1,"a",{"b":null}]\n');
});

test("--set gives values, and replaces a script's default", () => {
  const settings = ["n=5", "name=c17.bench", "bits=0110", "f=[flip g[1]]", "m=1"].flatMap((setting) => [
    "--set",
    setting,
  ]);
  const { stdout } = faultlab(["run", "-e", "n = 1\nn = n + 1\nm = m + 1\nprint [n, name, bits, f, m]", ...settings]);
  expect(stdout).toBe('[6, "c17.bench", "0110", [flip g[1]], 2]\n');
});

test.for([
  [["run", "-e", "assert 1 == 2"], 1, "right: 2"],
  [["run", "-e", 'load "nowhere.bench"'], 1, "-e:1:7"],
  [["run", "nowhere.flab"], 1, "nowhere.flab"],
  [["run"], 2, "run takes one file"],
  [["run", "-e"], 2, "-e needs a value"],
  [["run", "-e", "1", "--jsno"], 2, "did you mean --json?"],
  [["run", "-e", "1", "--threads", "0"], 2, "--threads takes a whole number"],
  [["run", "-e", "1", "--set", "x"], 2, "--set takes NAME=VALUE"],
  [["run", "-e", "1", "--html", "a.html"], 2, "--html does not apply to a script"],
  [["a.flab"], 2, "faultlab run a.flab"],
])("%j exits with %i", ([args, status, message]) => {
  const result = faultlab(args);
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(message) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

test("--help, --version and help", () => {
  expect(faultlab(["--help"]).stdout).toContain("faultlab run FILE.flab");
  expect(faultlab(["--version"]).stdout).toBe(`${VERSION}\n`);
  expect(faultlab(["help", "inject"]).stdout).toContain("inject FAULT into C");
});

test("the prompt shows values, continues lines and goes on after an error", () => {
  const result = faultlab([], { input: "x = 2\nnobody\nfor n in 1..2 {\n  n * x\n}\nexit\nprint 3\n" });
  expect(result).toMatchObject({
    status: 1,
    stdout: "[2, 4]\n",
    stderr: expect.stringContaining("unknown name nobody"),
  });
});

test.skipIf(process.platform === "win32")("Ctrl-C stops an endless script", async () => {
  const child = spawn(process.execPath, [
    cliPath,
    "run",
    "-e",
    'print "go"\nfor a in 1..1000000 { count(for b in 1..1000000 { b }) }',
  ]);
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([130, null]);
});

test("progress is a bar where the total is known", () => {
  expect(progressText({ task: "faults", done: 1000, total: 4000 })).toBe(
    "[#####...............] faults: 1,000 of 4,000",
  );
  expect(progressText({ task: "steps", done: 7 })).toBe("steps: 7");
});
