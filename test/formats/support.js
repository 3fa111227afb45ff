import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { read } from "../../src/formats/read.js";
import { simulate } from "../../src/simulate/simulate.js";
import { InputError } from "../../src/support/errors.js";
import { program, scratchFolder } from "../support/outside.js";

/** Reads `content`, and gives the result with the warnings. `libraries` and `files` map names to contents. */
export async function readAll(file, content, { libraries = {}, files = {}, ...options } = {}) {
  const warnings = [];
  const value = await read(content, file, {
    ...options,
    libraries: Object.entries(libraries).map(([name, text]) => ({ file: name, content: text })),
    findFile: (name) => (name in files ? { file: name, content: files[name] } : undefined),
    onWarning: (message) => warnings.push(message),
  });
  return { value, warnings };
}

export const parsed = async (...call) => (await readAll(...call)).value;

/** The refusal that reading must end in, as `line: message = hint`. */
export async function refusal(...call) {
  const error = await readAll(...call).then(
    () => new Error("the file was taken"),
    (thrown) => thrown,
  );
  if (!(error instanceof InputError)) throw error;
  return `${error.place?.line}: ${error.message}${error.hint ? ` = ${error.hint}` : ""}`;
}

/** The outputs on each pattern (by default on all, in counting order), with blanks between them. */
export async function outputsOf(circuit, patterns = "exhaustive", start) {
  return (await simulate(circuit, { patterns, start })).outputs.join(" ");
}

/** A scratch folder that holds `files`, as the options of a session or of `load`. */
export function withFiles(context, files = {}) {
  const folder = scratchFolder(context);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return { folder };
}

/** What ABC prints for these commands. */
export function abc(context, commands, cwd) {
  return execFileSync(program(context, "berkeley-abc"), ["-q", commands.join("; ")], { encoding: "utf8", cwd });
}

export function yosys(context, commands, cwd) {
  return execFileSync(program(context, "yosys"), ["-q", "-p", commands.join("; ")], {
    encoding: "utf8",
    cwd,
    stdio: "pipe",
  });
}

/** Two half adders and an OR, with one flip-flop for the carry. */
export const SERIAL_ADDER = `# serial adder
INPUT(a)
INPUT(b)
OUTPUT(sum)
carry = DFF(next)
half = XOR(a, b)
sum = XOR(half, carry)
both = AND(a, b)
passed = AND(half, carry)
next = OR(both, passed)
`;

/** The lines that Icarus Verilog prints for the module `tb` of `text`. */
export function icarus(context, text, ...options) {
  const cwd = scratchFolder(context);
  writeFileSync(join(cwd, "tb.v"), text);
  execFileSync(program(context, "iverilog"), ["-s", "tb", "-o", "tb.out", "tb.v", ...options], { cwd, stdio: "pipe" });
  return execFileSync(program(context, "vvp"), ["-n", "tb.out"], { cwd, encoding: "utf8" }).trim().split("\n");
}
