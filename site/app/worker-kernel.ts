import { showErrorMessage } from "@jupyterlab/apputils";
import { PageConfig } from "@jupyterlab/coreutils";
import { KernelMessage } from "@jupyterlab/services";
import type { IKernel } from "@jupyterlite/services";
import { Signal } from "@lumino/signaling";
import type { FromKernel, Listing, ToKernel } from "../kernel/messages.js";
import type { Drive } from "./drive.js";

function startWorker(): Worker {
  const worker = new Worker(new URL(PageConfig.getOption("kernelScript"), PageConfig.getBaseUrl()), { type: "module" });
  worker.onerror = ({ message }) =>
    void showErrorMessage("The kernel has failed", message ?? "Its script could not be loaded. Reload the page.");
  return worker;
}

/** The first kernel loads while JupyterLab does. */
let spare: Worker | undefined = startWorker();

/** Passes messages between JupyterLab and a kernel in a worker, and tells the kernel of changes on the drive. */
export class WorkerKernel implements IKernel {
  static readonly running: Map<string, WorkerKernel> = new Map();
  readonly id: string;
  readonly name: string;
  readonly location: string;
  readonly ready: Promise<void> = Promise.resolve();
  readonly disposed: Signal<this, void> = new Signal(this);
  isDisposed: boolean = false;
  private readonly worker: Worker = spare ?? startWorker();
  private sent: Promise<void> = Promise.resolve();
  private listing?: Listing;

  constructor(
    private readonly options: IKernel.IOptions,
    private readonly drive: Drive,
  ) {
    spare = undefined;
    ({ id: this.id, name: this.name, location: this.location } = options);
    WorkerKernel.running.set(this.id, this);
    this.worker.onmessage = ({ data }: MessageEvent<FromKernel>) => void this.receive(data);
    this.send({ kind: "start", folder: `/${this.location}` });
    drive.changed.connect(this.sendListing, this);
  }

  /** Returns at once: the kernel keeps the queue, and answers for the cells that an error or an interrupt drops. */
  async handleMessage({ header, content }: KernelMessage.IMessage): Promise<void> {
    this.send({ kind: "request", type: header.msg_type, content, parent: header });
  }

  /** The engine pauses for messages several times a second, so this needs no shared memory. */
  interrupt(): void {
    this.send({ kind: "interrupt" });
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.worker.terminate();
    WorkerKernel.running.delete(this.id);
    this.disposed.emit();
    Signal.clearData(this);
  }

  private sendListing(): void {
    this.send();
  }

  /** In order, and each after the news of the drive. */
  private send(message?: ToKernel): void {
    this.sent = this.sent.then(async () => {
      const listing = await this.drive.listing();
      if (listing !== this.listing) this.worker.postMessage({ kind: "listing", listing } satisfies ToKernel);
      this.listing = listing;
      if (message) this.worker.postMessage(message);
    });
  }

  private async receive(message: FromKernel): Promise<void> {
    if (message.kind === "write") return this.send({ kind: "written", failure: await this.drive.write(message.files) });
    const { kind: channel, type: msgType, content } = message;
    const parentHeader = message.parent as KernelMessage.IHeader;
    // JupyterLite finds the client by the session of the message itself.
    const options = { channel, msgType, content, parentHeader, session: parentHeader.session };
    this.options.sendMessage(KernelMessage.createMessage(options as KernelMessage.IOptions<KernelMessage.IStatusMsg>));
  }
}
