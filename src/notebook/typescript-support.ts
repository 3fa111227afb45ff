// What `%%ts` cells need of Node.
import { inspect } from "node:util";
import { lazy } from "../support/memo.js";
import type { TypeScriptSupport } from "./cells.js";
import { libraryWith } from "./library.js";
import { warningOutput } from "./outputs.js";
import { captureStreams, uncaptured } from "./streams.js";
import { isCompleteTypeScript } from "./tslab.js";
import { TypeScriptCells } from "./typescript.js";
import { isLanguageValue } from "./value-type.js";

/** What the language cannot display of TypeScript's values is shown as Node shows it. */
const displayable = (value: unknown): unknown => (isLanguageValue(value) ? value : inspect(value));

export const typeScript: TypeScriptSupport = ({ session, threads, cell, show, display }) => {
  // The compiler takes a second or two to start, so it waits for the first cell that needs it.
  const compiler = lazy(() => {
    const faultlab = libraryWith(() => ({
      folder: session.folder,
      threads,
      onFile: (name: string, bytes: Uint8Array) => session.recordFile(name, bytes),
      onDigest: (name: string, sha256: string) => session.recordDigest(name, sha256),
      onWarning: (message: string) => show(warningOutput(message)),
      onProgress: (progress) => uncaptured(() => cell()?.onProgress?.(progress)),
      signal: cell()?.signal,
    }));
    const { plot, chart } = faultlab;
    const ambient = { faultlab, plot, chart, display: (value: unknown) => display(displayable(value)) };
    return new TypeScriptCells(session.folder, session.variables, ambient);
  });
  return {
    async run(source, file, signal) {
      const release = captureStreams(show);
      const value = await compiler().run(source, file, signal).finally(release);
      return value === undefined ? undefined : displayable(value);
    },
    complete: (source, cursor) => compiler().complete(source, cursor),
    inspect: (source, cursor) => compiler().inspect(source, cursor),
    isComplete: isCompleteTypeScript,
    uncaptured,
  };
};
