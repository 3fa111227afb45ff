// In place of src/simulate/threads/platform.ts.
import type { Platform } from "../../../src/simulate/threads/job.js";

/** Written by the build. */
declare const THREAD_SCRIPT: string;

export const platform: Platform = {
  cores: () => navigator.hardwareConcurrency || 1,
  start(onReply, onDeath) {
    const worker = new Worker(new URL(THREAD_SCRIPT, location.href), { type: "module" });
    worker.onmessage = ({ data }) => (data === "dead" ? onDeath() : onReply(data));
    worker.onmessageerror = worker.onerror = (event: Event) => {
      // Or else the error would go on to the page, which takes it for the kernel's.
      event.preventDefault();
      onDeath();
    };
    let retirement: ReturnType<typeof setTimeout> | undefined;
    return {
      send: (request) => worker.postMessage(request),
      rest: (milliseconds, retire) => void (retirement = setTimeout(retire, milliseconds)),
      wake: () => clearTimeout(retirement),
      end: () => worker.terminate(),
    };
  },
  listen: (onRequest) => addEventListener("message", ({ data }) => onRequest(data)),
  reply: (reply) => postMessage(reply),
  die() {
    // A worker that closes itself tells nobody.
    postMessage("dead");
    close();
  },
};
