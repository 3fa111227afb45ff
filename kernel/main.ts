// The Jupyter kernel. Jupyter starts it in the notebook's folder, as `node kernel.js CONNECTION_FILE`.
import { CellRunner } from "../src/notebook/cells.js";
import { typeScript } from "../src/notebook/typescript-support.js";
import { captureStreams } from "../src/notebook/streams.js";
import { Connection } from "./connection.js";
import { Kernel } from "./kernel.js";

/** Time for the sockets' own thread to put the last replies on the wire. */
const LINGER_MILLISECONDS = 100;
const PARENT_CHECK_MILLISECONDS = 1000;

const connectionFile = process.argv[2];
if (!connectionFile) {
  console.error("Jupyter starts this program. Register it with `faultlab kernel install`.");
  process.exit(2);
}

const writeLog = process.stderr.write.bind(process.stderr);
const kernel = new Kernel(new CellRunner({ folder: process.cwd(), typeScript, explorable: true }), () =>
  setTimeout(() => process.exit(0), LINGER_MILLISECONDS),
);
process.on("SIGINT", () => kernel.interrupt());
await new Connection(
  connectionFile,
  (request) => kernel.receive(request),
  (line) => writeLog(`faultlab kernel: ${line}\n`),
).init();

captureStreams((output) => kernel.showLate(output));
// A stray timer or promise of a TypeScript cell must not cost the user the variables.
process.on("uncaughtException", (error) => console.error(`uncaught ${String(error)}`));

// Jupyter sets this when the kernel is not to outlive it.
if (process.env.JPY_PARENT_PID) {
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && process.exit(0), PARENT_CHECK_MILLISECONDS).unref();
}
