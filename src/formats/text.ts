import { InputError } from "../support/errors.js";
import { checkLimit } from "../support/limits.js";

/** What a file is if it begins with these bytes, written as Latin-1. */
const BINARY_KINDS: readonly (readonly [start: string, kind: string, hint: string])[] = [
  ["\x1f\x8b", "a gzip archive", "unpack it first"],
  ["PK\x03\x04", "a zip archive or an office document", "unpack it, or save it as plain text"],
  ["%PDF-", "a PDF document", "save it as plain text"],
  ["{\\rtf", "a rich-text document", "save it as plain text"],
  ["\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"],
  ["\0\0\xfe\xff", "UTF-32 text", "save it as UTF-8"],
];
const SNIFFED_BYTES = 512;

/** The first bytes of a file, one character each. */
export function firstBytes(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, SNIFFED_BYTES));
}

/** With no byte-order mark, UTF-16 shows in the zero half of each ASCII character. */
function utf16Order(start: string): "utf-16le" | "utf-16be" | undefined {
  if (start.startsWith("\xff\xfe") || /^(?:[^\0]\0){2}/.test(start)) return "utf-16le";
  if (start.startsWith("\xfe\xff") || /^(?:\0[^\0]){2}/.test(start)) return "utf-16be";
  return undefined;
}

function utf8Text(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** UTF-8 where the bytes are valid as that, else the superset of Latin-1 that Windows writes. */
export function decodeBytes(bytes: Uint8Array): string {
  const marked = firstBytes(bytes).startsWith("\xef\xbb\xbf");
  return utf8Text(bytes) ?? new TextDecoder("windows-1252").decode(bytes.subarray(marked ? 3 : 0));
}

/** Whether `decodeText` has to guess a code page for these bytes. */
export function needsCodePage(bytes: Uint8Array): boolean {
  return !utf16Order(firstBytes(bytes)) && utf8Text(bytes) === undefined;
}

/** The text of a file in any usual encoding, with no byte-order mark and with `\n` ending each line. */
export function decodeText(content: Uint8Array | string, file: string): string {
  checkLimit("fileBytes", content.length, { place: { file } });
  let text = content;
  if (typeof text !== "string") {
    const start = firstBytes(text);
    const binary = BINARY_KINDS.find(([mark]) => start.startsWith(mark));
    if (binary) throw new InputError(`${file} is ${binary[1]}`, { place: { file }, hint: binary[2] });
    const order = utf16Order(start);
    text = order ? new TextDecoder(order).decode(text) : decodeBytes(text);
  }
  if (text.includes("\0")) throw new InputError(`${file} holds binary data, not text`, { place: { file } });
  // DOS ends a file with Ctrl-Z; joined files have byte-order marks inside; a second conversion doubles each CR.
  const end = text.slice(-3).indexOf("\x1a");
  if (end >= 0) text = text.slice(0, Math.max(0, text.length - 3) + end);
  return text.replaceAll("\ufeff", "").replace(/\r{1,2}\n|\r/g, "\n");
}
