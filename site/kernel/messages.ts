// What passes between the page and the kernel's worker.

/** A file or a folder of the site's drive. */
export interface Entry {
  readonly size: number;
  readonly modified: number;
  /** Where a file's bytes can be fetched. A folder has none. */
  readonly url?: string;
}

/** By path from the top of the drive, with a leading slash. */
export type Listing = ReadonlyMap<string, Entry>;

export interface NewFile {
  readonly path: string;
  /** What errors call it. */
  readonly name: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

/** `parent` is the header of a request, which the worker only hands back. */
export type ToKernel =
  | { readonly kind: "start"; readonly folder: string }
  | { readonly kind: "listing"; readonly listing: Listing }
  | { readonly kind: "request"; readonly type: string; readonly content: object; readonly parent: object }
  | { readonly kind: "interrupt" }
  | { readonly kind: "written"; readonly failure?: string };

export type FromKernel =
  | { readonly kind: "shell" | "iopub"; readonly type: string; readonly content: object; readonly parent: object }
  | { readonly kind: "write"; readonly files: readonly NewFile[] };
