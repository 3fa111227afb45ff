import { createSession } from "../commands/session.js";
import { Interrupted } from "../support/errors.js";
import { VERSION } from "../support/version.js";
import { didYouMean } from "../support/words.js";
import { allowOnly, type Flags, parseCall, USAGE, UsageError } from "./arguments.js";
import { run } from "./run.js";
import { Terminal } from "./terminal.js";

const EXIT = { ok: 0, error: 1, usage: 2, interrupted: 130 } as const;

/** Ctrl-C aborts the work in hand, so that no file is left half written. A second one ends the process. */
function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  process.once("SIGINT", () => controller.abort());
  return controller.signal;
}

async function dispatch([call, ...rest]: readonly string[], flags: Flags, terminal: Terminal): Promise<number | void> {
  if (flags.help) return terminal.write(USAGE);
  if (flags.version) return terminal.write(VERSION);
  switch (call) {
    case undefined:
      allowOnly(flags, ["threads", "set"], "the prompt; use faultlab run");
      return (await import("./prompt.js")).prompt(flags, terminal);
    case "run":
      return run(rest, flags, terminal, interruptSignal());
    case "kernel":
      if (rest.join(" ") !== "install") throw new UsageError("the call is: faultlab kernel install [--prefix DIR]");
      allowOnly(flags, ["prefix"], "kernel install");
      return (await import("./kernel-install.js")).installKernel(flags);
    case "benchmarks":
      if (rest.join(" ") !== "get") throw new UsageError("the call is: faultlab benchmarks get");
      allowOnly(flags, [], "benchmarks get");
      return (await import("./benchmarks.js")).getBenchmarks({
        print: (line) => terminal.write(line),
        signal: interruptSignal(),
      });
    case "handout":
      return (await import("./course.js")).handOut(rest, flags, terminal);
    case "grade":
      return (await import("./course.js")).gradeFolder(rest, flags, terminal, interruptSignal());
    case "help":
      allowOnly(flags, [], "help");
      if (!/^\w*$/.test(rest.join(" "))) throw new UsageError("help takes one word");
      return void (await createSession().run(`help ${rest.join("")}`, {
        ...terminal.hooks(interruptSignal()),
        file: "faultlab",
      }));
    default: {
      const hint = /\.(?:flab|ipynb)$/i.test(call)
        ? `to run it: faultlab run ${call}`
        : didYouMean(call, ["run", "help", "kernel", "benchmarks", "handout", "grade"]);
      throw new UsageError(`unknown call ${call}`, hint);
    }
  }
}

async function main(args: readonly string[]): Promise<number> {
  let terminal = new Terminal();
  try {
    const { words, flags } = parseCall(args);
    terminal = new Terminal(flags.json);
    return (await dispatch(words, flags, terminal)) ?? EXIT.ok;
  } catch (error) {
    terminal.report(error);
    return error instanceof UsageError ? EXIT.usage : error instanceof Interrupted ? EXIT.interrupted : EXIT.error;
  } finally {
    terminal.clearProgress();
  }
}

// A reader that has seen enough, such as head, closes the pipe.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? EXIT.ok : EXIT.error),
);
// Work that is never finished must not pass for a success.
process.exitCode = EXIT.error;
void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
