import { PathExt } from "@jupyterlab/coreutils";
import type { Contents } from "@jupyterlab/services";
import { Signal } from "@lumino/signaling";
import type { Entry, Listing, NewFile } from "../kernel/messages.js";

/** JupyterLite decodes a path as if it were part of a URL. */
const escaped = (path: string): string => path.replaceAll("%", "%25");

function base64Of(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^[^,]*,?/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(new Blob([bytes]));
  });
}

/** The files of the file browser as kernels see them: those of the site, under those that the browser has stored. */
export class Drive {
  /** Tells that `listing` may give something new. */
  readonly changed: Signal<this, void> = new Signal(this);
  private listed: Promise<Listing> = Promise.resolve(new Map());
  private stale: boolean = true;

  constructor(private readonly contents: Contents.IManager) {
    const outdate = (): void => {
      this.stale = true;
      this.changed.emit();
    };
    contents.fileChanged.connect((_, { type, newValue }) => {
      if (type !== "save" || newValue?.type !== "notebook") outdate();
    });
    // Another tab may have stored a file.
    addEventListener("focus", outdate);
  }

  /** The same object for as long as nothing has changed. */
  listing(): Promise<Listing> {
    if (this.stale) this.listed = this.listed.then((before) => this.list(before).catch(() => before));
    this.stale = false;
    return this.listed;
  }

  /** Writes all the files, or leaves each as it was and gives the reason. */
  async write(files: readonly NewFile[]): Promise<string | undefined> {
    const undo: (() => Promise<unknown>)[] = [];
    for (const { path: absolute, name, bytes } of files) {
      try {
        const path = escaped(absolute.slice(1));
        const before = await this.contents.get(path, { content: true }).catch(() => undefined);
        if (before?.type === "directory") throw new Error("it is a folder");
        await this.makeFolder(PathExt.dirname(path));
        await this.contents.save(path, { type: "file", format: "base64", content: await base64Of(bytes) });
        undo.push(() => (before ? this.contents.save(path, before) : this.contents.delete(path)));
      } catch (error) {
        await Promise.allSettled(undo.map((step) => step()));
        const { name: kind, message } = error as Error;
        return `cannot write ${name}: ${kind === "QuotaExceededError" ? "the browser's storage is full" : message}`;
      }
    }
    return undefined;
  }

  private async makeFolder(path: string): Promise<void> {
    const found = await this.contents.get(path, { content: false }).catch(() => undefined);
    if (found?.type === "directory") return;
    if (found) throw new Error("a part of its path is not a folder");
    await this.makeFolder(PathExt.dirname(path));
    await this.contents.save(path, { type: "directory", format: "json" });
  }

  private async list(before: Listing): Promise<Listing> {
    const listing = new Map<string, Entry>();
    const visit = async ({ path, type, size = 0, last_modified }: Contents.IModel): Promise<void> => {
      const [key, modified] = [`/${path}`, Date.parse(last_modified)];
      if (type === "directory") {
        listing.set(key, { size, modified });
        await Promise.all((await this.contents.get(escaped(path), { content: true })).content.map(visit));
      } else if (type !== "notebook") {
        const known = before.get(key);
        const same = known?.modified === modified && known.size === size;
        // A file that is half uploaded has no address yet.
        const url = same ? known.url : await this.contents.getDownloadUrl(escaped(path)).catch(() => undefined);
        if (url) listing.set(key, { size, modified, url });
      }
    };
    await Promise.all((await this.contents.get("", { content: true })).content.map(visit));
    for (const [key, { url }] of before) if (url && listing.get(key)?.url !== url) URL.revokeObjectURL(url);
    return listing;
  }
}
