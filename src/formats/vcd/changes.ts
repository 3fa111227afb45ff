// The changes of a value change dump. Nearly all of a long file passes through `scan`, which allocates nothing.
import { InputError } from "../../support/errors.js";
import type { Steps } from "../../support/steps.js";
import { quoted } from "../source.js";
import { type ByteStream, CHUNK_BYTES, type Header } from "./header.js";

export const Level = { Low: 0, High: 1, Unknown: 2, Floating: 3 } as const;
const NO_LEVEL = 4;

/** By character. VHDL simulators write the nine values of `std_logic`. */
const LEVELS = new Uint8Array(256).fill(NO_LEVEL);
["0lL", "1hH", "xXuUwW-", "zZ"].forEach((characters, level) => {
  for (const character of characters) LEVELS[character.charCodeAt(0)] = level;
});

const [NEWLINE, BLANK, HASH, DOLLAR, POINT, ZERO, LOWER_B, LOWER_R, LOWER_S] = Array.from("\n #$.0brs", (character) =>
  character.charCodeAt(0),
);
const BUCKETS = 2 ** 14;

/** A variable whose bits are kept, from the left, at `offset` of the levels. */
export interface Watched {
  readonly code: string;
  readonly size: number;
  readonly offset: number;
}

interface Entry extends Omit<Watched, "code"> {
  readonly code: Uint8Array;
  readonly next?: Entry;
}

export interface Listener {
  /** The level of each watched bit, which the reader keeps up to date. */
  readonly levels: Uint8Array;
  /** All changes of `time` are in, and some touched the levels. */
  settled(time: number): void;
  /** `$dumpoff`. True if nothing after it is wanted. */
  paused(time: number): boolean;
}

function bucketOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = (Math.imul(hash, 97) + bytes[at]) | 0;
  return hash & (BUCKETS - 1);
}

class ChangeReader {
  time: number = 0;
  stopped: boolean = false;
  private touched: boolean = false;
  /** Inside a comment or a `$dumpoff`, up to its `$end`. */
  private skipping: boolean = false;
  private readonly buckets: (Entry | undefined)[] = new Array<Entry | undefined>(BUCKETS).fill(undefined);

  constructor(
    private readonly file: string,
    private line: number,
    watched: readonly Watched[],
    private readonly listener: Listener,
  ) {
    for (const { code: text, size, offset } of watched) {
      const code = new TextEncoder().encode(text);
      const bucket = bucketOf(code, 0, code.length);
      this.buckets[bucket] = { code, size, offset, next: this.buckets[bucket] };
    }
  }

  /** Takes the changes that are whole within `length` bytes, and gives the place where the rest begins. */
  scan(bytes: Uint8Array, length: number): number {
    for (let at = 0; !this.stopped;) {
      for (; at < length && bytes[at] <= BLANK; at++) if (bytes[at] === NEWLINE) this.line++;
      const start = at;
      while (at < length && bytes[at] > BLANK) at++;
      if (at === length) return start;
      const first = bytes[start];
      const letter = first | 32;
      if (first === DOLLAR) this.keyword(new TextDecoder().decode(bytes.subarray(start, at)));
      else if (this.skipping) continue;
      else if (first === HASH) this.advance(bytes, start, at);
      else if (LEVELS[first] !== NO_LEVEL && at > start + 1) this.change(bytes, start, start + 1, start + 1, at);
      else if (letter === LOWER_B || letter === LOWER_R || letter === LOWER_S || LEVELS[first] !== NO_LEVEL) {
        const end = at;
        let lines = 0;
        for (; at < length && bytes[at] <= BLANK; at++) if (bytes[at] === NEWLINE) lines++;
        const code = at;
        while (at < length && bytes[at] > BLANK) at++;
        if (at === length) return start;
        if (letter !== LOWER_R && letter !== LOWER_S)
          this.change(bytes, letter === LOWER_B ? start + 1 : start, end, code, at);
        this.line += lines;
      } else throw this.error(bytes, start, at, "is no time and no change of a value");
    }
    return length;
  }

  settle(): void {
    if (this.touched) this.listener.settled(this.time);
    this.touched = false;
  }

  private keyword(word: string): void {
    if (this.skipping) this.skipping = word !== "$end";
    else this.skipping = !["$dumpvars", "$dumpall", "$dumpon", "$end"].includes(word);
    if (word !== "$dumpoff") return;
    this.settle();
    this.stopped = this.listener.paused(this.time);
  }

  private advance(bytes: Uint8Array, start: number, end: number): void {
    let time = 0;
    for (let at = start + 1; at < end; at++) {
      if (bytes[at] === POINT) {
        time = Number(new TextDecoder().decode(bytes.subarray(start + 1, end)));
        break;
      }
      time = bytes[at] >= ZERO && bytes[at] <= ZERO + 9 ? time * 10 + (bytes[at] - ZERO) : NaN;
    }
    if (Number.isNaN(time) || end === start + 1) throw this.error(bytes, start, end, "is no time");
    if (time < this.time) throw this.error(bytes, start, end, `goes back in time, from #${this.time}`);
    if (time > this.time) this.settle();
    this.time = time;
  }

  private change(bytes: Uint8Array, start: number, end: number, code: number, codeEnd: number): void {
    let entry = this.buckets[bucketOf(bytes, code, codeEnd)];
    for (; entry; entry = entry.next) {
      let same = entry.code.length === codeEnd - code;
      for (let i = 0; same && i < entry.code.length; i++) same = entry.code[i] === bytes[code + i];
      if (same) break;
    }
    if (!entry) return;
    const { levels } = this.listener;
    // A short value is extended on the left: with 0, unless it begins with x or z.
    const fill = LEVELS[bytes[start]] === Level.High ? Level.Low : LEVELS[bytes[start]];
    for (let bit = entry.offset + entry.size - 1, at = end - 1; bit >= entry.offset; bit--, at--) {
      const level = at >= start ? LEVELS[bytes[at]] : fill;
      if (level === NO_LEVEL) throw this.error(bytes, start, end, "is no value of 0, 1, x and z");
      levels[bit] = level;
    }
    this.touched = true;
  }

  private error(bytes: Uint8Array, start: number, end: number, cause: string): InputError {
    const word = quoted(new TextDecoder().decode(bytes.subarray(start, end)));
    return new InputError(`${word} ${cause}`, { place: { file: this.file, line: this.line } });
  }
}

const MOST_CHUNK_BYTES = 2 ** 26;

/** Tells `listener` of each time at which a watched variable changes. Gives the last time, and whether the file is cut short. */
export function* readChanges(
  stream: ByteStream,
  { end }: Header,
  watched: readonly Watched[],
  listener: Listener,
): Steps<{ time: number; cut: boolean }> {
  const { file, size } = stream;
  const reader = new ChangeReader(file, end.line, watched, listener);
  let [buffer, position] = [new Uint8Array(CHUNK_BYTES + 1), end.position];
  while (!reader.stopped) {
    const length = stream.read(buffer.subarray(0, -1), position);
    const taken = reader.scan(buffer, length);
    if (length === 0 || position + length >= size) {
      // A last word with no line end may be whole, or half of a longer one: a time that is cut seems to go back.
      const rest = buffer.subarray(taken, length + 1).fill(NEWLINE, length - taken);
      const cut = rest[0] !== HASH && reader.scan(rest, rest.length) < rest.length;
      reader.settle();
      const lastTime = rest[0] === HASH ? Number(new TextDecoder().decode(rest.subarray(1))) || 0 : 0;
      return { time: Math.max(reader.time, lastTime), cut };
    }
    if (taken === 0 && buffer.length > MOST_CHUNK_BYTES)
      throw new InputError(`${file} has a word of over ${MOST_CHUNK_BYTES / 2 ** 20} MB`, { place: { file } });
    if (taken === 0) buffer = new Uint8Array(2 * buffer.length);
    position += taken;
    yield { task: `reading ${file}`, done: position, total: size };
  }
  return { time: reader.time, cut: false };
}
