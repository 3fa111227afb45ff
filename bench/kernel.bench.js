// How soon the kernel is ready, and how soon it obeys an interrupt. An argument picks the rows whose name holds it.
import { setTimeout } from "node:timers/promises";
import { KernelClient } from "../test/kernel/client.js";
import { dataPath, table, target, timed } from "./support.js";

const RUNS = 5;
const load = (path) => `c = load ${JSON.stringify(dataPath(path))}`;

/** The seconds from starting the process to the result of `code`. */
async function fromStart(code) {
  const { result: kernel, seconds } = await timed(async () => {
    const started = await KernelClient.start();
    await succeed(started, code);
    return started;
  });
  await kernel.stop();
  return seconds;
}

async function succeed(kernel, code) {
  const { reply } = await kernel.execute(code);
  if (reply.status !== "ok") throw new Error(reply.traceback.join("\n"));
}

/** The seconds from an interrupt, sent later in each run, to the reply. */
async function untilStopped(setup, code, run) {
  const kernel = await KernelClient.start();
  try {
    await succeed(kernel, setup);
    // The start of the compiler has a row of its own.
    if (code.startsWith("%%ts")) await succeed(kernel, "%%ts\nc.name");
    const id = kernel.submit(code);
    await setTimeout(500 + 600 * run);
    const { result, seconds } = await timed(() => {
      kernel.send("interrupt_request", {}, { channel: "control" });
      return kernel.replyTo(id);
    });
    if (result.content.ename !== "Interrupted") throw new Error(`${code} ended before the interrupt`);
    await succeed(kernel, "c.name");
    return seconds;
  } finally {
    await kernel.stop();
  }
}

const interrupting = (setup, code) => (run) => untilStopped(setup, code, run);
const CASES = [
  ["start, to the result of a first cell", 1.5, () => fromStart("1 + 1")],
  ["start, to a first chart", undefined, () => fromStart("plot [1, 2]")],
  ["start, to the result of a first `%%ts` cell", undefined, () => fromStart("%%ts\n1 + 1")],
  ["interrupt `classify` of s5378", 1, interrupting(load("iscas89/s5378.bench"), "classify c")],
  [
    "interrupt `classify` of s5378 in a `%%ts` cell",
    1,
    interrupting(load("iscas89/s5378.bench"), "%%ts\nawait faultlab.classify(c)"),
  ],
  [
    "interrupt fault simulation of s38584",
    1,
    interrupting(load("iscas89/s38584.bench"), 'simulate c with faults = "stuck", patterns = 100000'),
  ],
];

const row = table("Work", `Median of ${RUNS} (s)`, "Slowest (s)", "Target for the slowest (s)");
for (const [name, limit, measure] of CASES.filter(([name]) => name.includes(process.argv[2] ?? ""))) {
  const times = [];
  for (let run = 0; run < RUNS; run++) times.push(await measure(run));
  times.sort((a, b) => a - b);
  const slowest = times.at(-1);
  row(name, times[RUNS >> 1].toFixed(2), slowest.toFixed(2), limit ? `${limit}, ${target(slowest <= limit)}` : "");
}
