// In place of node:fs: reading from the site's drive, and from the built-in examples.
import { basename, dirname, resolve } from "node:path";
import examples from "faultlab:examples";
import type { Entry, Listing } from "../messages.js";

/** Out of the way of the drive's own names. */
export const PACKAGE_ROOT = "/.faultlab";

interface Held extends Entry {
  readonly bytes?: Uint8Array;
}

const FOLDER: Entry = { size: 0, modified: 0 };
const BUILT_IN: [string, Held][] = [
  ["/", FOLDER],
  ...Object.keys(examples).map((name): [string, Held] => [dirname(`${PACKAGE_ROOT}/examples/${name}`), FOLDER]),
  ...Object.entries(examples).map(([name, text]): [string, Held] => {
    const bytes = new TextEncoder().encode(text);
    return [`${PACKAGE_ROOT}/examples/${name}`, { size: bytes.length, modified: 0, url: name, bytes }];
  }),
];

let entries = new Map<string, Held>(BUILT_IN);
const opened = new Map<number, { readonly entry: Held; position: number }>();
let descriptors = 0;
/** A long file is opened again for each piece of it. */
let latest: { readonly entry: Entry; readonly bytes: Uint8Array } | undefined;

export function setListing(listing: Listing): void {
  entries = new Map([...listing, ...BUILT_IN]);
  latest = undefined;
}

const failure = (code: string): Error => Object.assign(new Error(code), { code });

function entryAt(path: string): Held {
  const entry = entries.get(resolve(path));
  if (!entry) throw failure("ENOENT");
  return entry;
}

/** A worker may wait for a request, so a file is fetched only when it is read. */
function bytesOf(entry: Held): Uint8Array {
  if (entry.bytes) return entry.bytes;
  if (entry.url === undefined) throw failure("EISDIR");
  if (latest?.entry === entry) return latest.bytes;
  const request = new XMLHttpRequest();
  request.open("GET", entry.url, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    throw failure("the site cannot be reached");
  }
  if (request.status !== 200) throw failure(`the site answers with status ${request.status}`);
  return (latest = { entry, bytes: new Uint8Array(request.response) }).bytes;
}

interface Stats {
  readonly size: number;
  readonly mtimeMs: number;
  isDirectory(): boolean;
  isFile(): boolean;
}

const statsOf = ({ size, modified, url }: Entry): Stats => ({
  size,
  mtimeMs: modified,
  isDirectory: () => url === undefined,
  isFile: () => url !== undefined,
});

export function statSync(path: string, { throwIfNoEntry = true } = {}): Stats | undefined {
  return throwIfNoEntry || entries.has(resolve(path)) ? statsOf(entryAt(path)) : undefined;
}

export function readdirSync(path: string, { withFileTypes = false } = {}): (string | (Stats & { name: string }))[] {
  if (entryAt(path).url !== undefined) throw failure("ENOTDIR");
  return [...entries]
    .filter(([child]) => child !== "/" && dirname(child) === resolve(path))
    .map(([child, entry]) => (withFileTypes ? { name: basename(child), ...statsOf(entry) } : basename(child)));
}

export function openSync(path: string): number {
  opened.set(++descriptors, { entry: entryAt(path), position: 0 });
  return descriptors;
}

function fileOf(descriptor: number): { readonly entry: Held; position: number } {
  const file = opened.get(descriptor);
  if (!file) throw failure("EBADF");
  return file;
}

export const fstatSync = (descriptor: number): Stats => statsOf(fileOf(descriptor).entry);

export function readSync(descriptor: number, into: Uint8Array, offset = 0, length = into.length, at?: number): number {
  const file = fileOf(descriptor);
  const start = at ?? file.position;
  const piece = bytesOf(file.entry).subarray(start, start + length);
  into.set(piece, offset);
  if (at === undefined) file.position += piece.length;
  return piece.length;
}

export function closeSync(descriptor: number): void {
  opened.delete(descriptor);
}
