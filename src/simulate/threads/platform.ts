// Node's threads. The site's build puts site/kernel/adapters/threads.ts in place of this file.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { parentPort, Worker } from "node:worker_threads";
import { lazy } from "../../support/memo.js";
import type { Platform } from "./job.js";

const workerFile = lazy((): string | undefined => {
  try {
    const file = join(dirname(createRequire(import.meta.url).resolve("faultlab/package.json")), "dist", "worker.js");
    return existsSync(file) ? file : undefined;
  } catch {
    // Bundled into another program, the package has no folder of its own.
    return undefined;
  }
});

export const platform: Platform = {
  cores: availableParallelism,
  start(onReply, onDeath) {
    const file = workerFile();
    if (file === undefined) return undefined;
    // The caller's own flags, such as --input-type, need not suit a worker.
    const worker = new Worker(file, { execArgv: [] }).on("message", onReply).on("error", onDeath).on("exit", onDeath);
    let retirement: NodeJS.Timeout | undefined;
    return {
      send: (request) => worker.postMessage(request),
      rest(milliseconds, retire) {
        worker.unref();
        retirement = setTimeout(retire, milliseconds).unref();
      },
      wake() {
        clearTimeout(retirement);
        worker.ref();
      },
      end: () => void worker.terminate(),
    };
  },
  listen: (onRequest) => void parentPort?.on("message", onRequest),
  reply: (reply) => parentPort?.postMessage(reply),
  die: () => process.exit(1),
};
