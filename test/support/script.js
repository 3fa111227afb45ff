import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { createSession } from "../../src/commands/session.js";
import { errorText } from "../../src/display/error-text.js";
import { printedText } from "../../src/display/text.js";
import { InputError } from "../../src/support/errors.js";
import { projectRoot } from "./outside.js";

/** Runs a script in this process. Gives its last value, what it printed, its warnings and its session. */
export async function runScript(text, { session, file = "test.flab", ...options } = {}) {
  session ??= createSession(options);
  const [lines, warnings] = [[], []];
  const hooks = { print: (values) => lines.push(printedText(values)), warn: (message) => warnings.push(message) };
  const value = await session.run(text, { file, ...hooks });
  return { value, printed: lines.join("\n"), warnings, session };
}

export const valueOf = async (text, options) => (await runScript(text, options)).value;

/** The error that a script must end in, as the user sees it. */
export async function errorOf(text, options) {
  const error = await runScript(text, options).then(
    () => new Error("the script did not fail"),
    (thrown) => thrown,
  );
  if (!(error instanceof InputError)) throw error;
  return errorText(error);
}

export const cliPath = join(projectRoot, "dist", "cli.js");

/** Runs the built command line. */
export function faultlab(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cliPath, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}
