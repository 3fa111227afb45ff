// The kernel in a web worker. The page (app/worker-kernel.ts) stands between it and JupyterLab.
import { Kernel } from "../../kernel/kernel.js";
import { CellRunner } from "../../src/notebook/cells.js";
import { setListing } from "./adapters/fs.js";
import { settleWrite } from "./adapters/write-files.js";
import type { FromKernel, ToKernel } from "./messages.js";

let kernel: Kernel;

addEventListener("message", ({ data }: MessageEvent<ToKernel>) => {
  switch (data.kind) {
    case "start":
      kernel = new Kernel(new CellRunner({ folder: data.folder, explorable: true }), close);
      return;
    case "listing":
      return setListing(data.listing);
    case "interrupt":
      return kernel.interrupt();
    case "written":
      return settleWrite(data.failure);
    case "request": {
      const { type, content, parent } = data;
      const send = async (message: FromKernel): Promise<void> => postMessage(message);
      return kernel.receive({
        type,
        channel: "shell",
        content,
        reply: (content) => send({ kind: "shell", type: type.replace(/_request$/, "_reply"), content, parent }),
        publish: (type, content) => send({ kind: "iopub", type, content, parent }),
      });
    }
  }
});
