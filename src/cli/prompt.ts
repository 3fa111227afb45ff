import { createInterface } from "node:readline";
import { createSession } from "../commands/session.js";
import { textOf } from "../display/text.js";
import { VERSION } from "../support/version.js";
import type { Flags } from "./arguments.js";
import { HISTORY_SIZE, readHistory, rememberLine } from "./history.js";
import { sessionOptions } from "./run.js";
import type { Terminal } from "./terminal.js";

/** Reads statements until the input ends. Piped input gets no banner, and exits with 1 if any statement failed. */
export async function prompt(flags: Flags, terminal: Terminal): Promise<number> {
  const session = createSession(await sessionOptions(flags));
  const interactive = Boolean(process.stdin.isTTY);
  let pending = "";
  let running: AbortController | undefined;
  let [failed, closed] = [false, false];

  const lines = createInterface({
    input: process.stdin,
    output: interactive ? process.stdout : undefined,
    history: interactive ? readHistory() : [],
    historySize: HISTORY_SIZE,
    crlfDelay: Infinity,
    completer(line: string): [string[], string] {
      const { matches, start } = session.complete(pending + line);
      return [[...matches], (pending + line).slice(start)];
    },
  });
  const ask = (): void => {
    lines.setPrompt(pending ? "... " : "flab> ");
    if (interactive && !closed) lines.prompt();
  };
  const runPending = async (): Promise<void> => {
    running = new AbortController();
    try {
      const value = await session.run(pending, { ...terminal.hooks(running.signal), file: "prompt" });
      if (value !== undefined) terminal.write(textOf(value));
    } catch (error) {
      terminal.report(error);
      failed = true;
    }
    terminal.clearProgress();
    [pending, running] = ["", undefined];
  };
  lines.on("close", () => (closed = true));
  lines.on("SIGINT", () => {
    if (running) return running.abort();
    pending = "";
    lines.write(null, { ctrl: true, name: "e" });
    lines.write(null, { ctrl: true, name: "u" });
    terminal.write("(Ctrl-D leaves)");
    ask();
  });

  if (interactive)
    terminal.write(`faultlab ${VERSION}. Type help for the verbs; Tab completes, Ctrl-C interrupts, Ctrl-D leaves.`);
  ask();
  for await (const line of lines) {
    if (!pending && /^\s*(?:exit|quit)\s*$/.test(line) && !session.variables.has(line.trim())) break;
    if (interactive) rememberLine(line);
    pending += `${line}\n`;
    if (session.completeness(pending) !== "incomplete") await runPending();
    ask();
  }
  if (pending) await runPending();
  if (interactive && closed) terminal.write("");
  lines.close();
  return failed && !interactive ? 1 : 0;
}
