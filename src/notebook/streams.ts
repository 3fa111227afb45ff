import { StringDecoder } from "node:string_decoder";
import { stripVTControlCharacters } from "node:util";
import type { StreamOutput } from "./outputs.js";

let passing = false;

/** Lets `write` reach the real streams: whoever receives captured text may want to echo it. */
export function uncaptured(write: () => void): void {
  passing = true;
  try {
    write();
  } finally {
    passing = false;
  }
}

/** Diverts what the process writes to its standard output and error, until the returned function is called. */
export function captureStreams(emit: (output: StreamOutput) => void): () => void {
  const restorers = (["stdout", "stderr"] as const).map((name) => {
    const stream = process[name];
    const original = stream.write;
    const decoder = new StringDecoder();
    stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      if (passing) return Reflect.apply(original, stream, [chunk, ...rest]);
      const text = typeof chunk === "string" ? chunk : decoder.write(chunk);
      // `console` adds colours on a terminal, and a notebook must not depend on where it was run.
      emit({ output_type: "stream", name, text: stream.isTTY ? stripVTControlCharacters(text) : text });
      const done = rest.at(-1);
      if (typeof done === "function") process.nextTick(done);
      return true;
    };
    return () => (stream.write = original);
  });
  return () => restorers.forEach((restore) => restore());
}
