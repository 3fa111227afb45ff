import { createSession } from "../commands/session.js";
import { isChart } from "../display/charts/chart.js";
import { errorText } from "../display/error-text.js";
import { type MimeBundle, mimeBundle } from "../display/mime.js";
import { isPicture } from "../display/pictures/picture.js";
import { printedText } from "../display/text.js";
import type { Completion } from "../language/assist.js";
import type { Session, SessionOptions } from "../language/session.js";
import type { Progress } from "../support/budget.js";
import { nextTurn } from "../support/environment.js";
import { InputError, Interrupted } from "../support/errors.js";
import { VERSION } from "../support/version.js";
import { type ExploreReply, type ExploreRequest, SCHEMATIC_TYPE } from "./explore-protocol.js";
import { Explorer } from "./explorer.js";
import { runFormatCell } from "./format-cell.js";
import { isFormatMagic, magicError, magicOf, MAGICS } from "./magic.js";
import { type ErrorOutput, type Output, warningOutput } from "./outputs.js";
import { type Provenance, provenanceText } from "./provenance.js";
import { ScriptError } from "./script-error.js";

/** Runs `%%ts` cells over the variables of a session. */
export type TypeScriptSupport = (runner: {
  readonly session: Session;
  readonly threads?: number;
  /** The cell that is running, or that ran last. */
  cell(): CellOptions | undefined;
  show(output: Output): void;
  display(value: unknown): void;
}) => {
  run(source: string, file: string, signal: AbortSignal): Promise<unknown>;
  complete(source: string, cursor: number): Completion;
  inspect(source: string, cursor: number): string | undefined;
  isComplete(source: string): boolean;
  /** Calls `write` without taking what it prints for the cell's own output. */
  uncaptured(write: () => void): void;
};

const withoutTypeScript: TypeScriptSupport = () => ({
  async run(_source, file) {
    const hint = "use the faultlab kernel in Jupyter, or faultlab run";
    throw new InputError("%%ts cells need Node, and cannot run in a browser", { place: { file }, hint });
  },
  complete: (_source, cursor) => ({ matches: [], start: cursor, end: cursor }),
  inspect: () => undefined,
  isComplete: () => true,
  uncaptured: (write) => write(),
});

export interface CellRunnerOptions extends Omit<SessionOptions, "digest"> {
  /** Adds a bitmap to each drawing, for viewers that run no scripts. */
  readonly png?: boolean;
  /** Adds to each schematic what lets it be explored, for as long as this runner lasts. */
  readonly explorable?: boolean;
  /** Left out in a browser. */
  readonly typeScript?: TypeScriptSupport;
}

export interface CellOptions {
  /** What errors call the cell. */
  readonly name: string;
  readonly signal: AbortSignal;
  /** Gets, in order, all that the cell shows before its result. */
  readonly emit: (output: Output) => void;
  readonly onProgress?: (progress: Progress) => void;
  readonly onPrint?: (values: readonly unknown[]) => void;
}

export interface CellOutcome {
  /** The value of the last expression. */
  readonly result?: MimeBundle;
  readonly error?: ErrorOutput;
  /** What `error` was made from. */
  readonly cause?: Error;
}

const isDrawing = (value: unknown): boolean => isChart(value) || isPicture(value);

function failure(cause: Error): CellOutcome {
  const traceback = errorText(cause).split("\n");
  return {
    error: {
      output_type: "error",
      ename: cause instanceof ScriptError ? cause.thrownName : cause.name,
      evalue: cause.message,
      traceback,
    },
    cause,
  };
}

/** Runs cells one after another over one session: what the kernel and `faultlab run` have in common. */
export class CellRunner {
  private readonly session: Session;
  private readonly typeScript: ReturnType<TypeScriptSupport>;
  private readonly explorer: Explorer;
  private cell?: CellOptions;
  /** Drawing is asynchronous and `print` is not, so outputs wait in line for those before them. */
  private shown: Promise<void> = Promise.resolve();
  private drawingError?: Error;

  constructor(private readonly options: CellRunnerOptions) {
    this.session = createSession(options);
    this.explorer = new Explorer(this.session.variables);
    this.typeScript = (options.typeScript ?? withoutTypeScript)({
      session: this.session,
      threads: options.threads,
      cell: () => this.cell,
      show: (output) => this.show(output),
      display: (value) => this.display(value),
    });
  }

  /** Never rejects. After a failure the variables are still there. */
  async run(source: string, cell: CellOptions): Promise<CellOutcome> {
    this.cell = cell;
    this.drawingError = undefined;
    try {
      const value = await this.evaluate(source, cell).finally(() => this.shown);
      if (this.drawingError) throw this.drawingError;
      const outcome = value === undefined ? {} : { result: await this.bundle(value) };
      // An interrupt that came too late for a short cell must still stop the cells after it.
      await nextTurn();
      if (cell.signal.aborted) throw new Interrupted();
      return outcome;
    } catch (error) {
      return failure(error instanceof Error ? error : new ScriptError(error, cell.name));
    }
  }

  complete(source: string, cursor: number): Completion {
    const magic = magicOf(source);
    if (!magic) return this.session.complete(source, cursor);
    if (magic.name === "%%ts" && cursor > magic.end) return this.typeScript.complete(magic.body, cursor);
    if (isFormatMagic(magic) && cursor > magic.end) {
      const onFirstLine = !source.slice(magic.end, cursor).includes("\n");
      const asCommand = source.replace(magic.name, "read".padEnd(magic.name.length));
      return onFirstLine ? this.session.complete(asCommand, cursor) : { matches: [], start: cursor, end: cursor };
    }
    return {
      matches: Object.keys(MAGICS).filter((name) => name.startsWith(magic.name)),
      start: magic.start,
      end: magic.end,
    };
  }

  inspect(source: string, cursor: number): string | undefined {
    const magic = magicOf(source);
    if (!magic) return this.session.inspect(source, cursor);
    if (magic.name === "%%ts" && cursor > magic.end) return this.typeScript.inspect(magic.body, cursor);
    return MAGICS[magic.name];
  }

  completeness(source: string): "complete" | "incomplete" | "invalid" {
    const magic = magicOf(source);
    if (!magic) return this.session.completeness(source);
    if (isFormatMagic(magic)) return /\n[ \t]*\n\s*$/.test(source) ? "complete" : "incomplete";
    if (magic.name !== "%%ts") return Object.hasOwn(MAGICS, magic.name) ? "complete" : "invalid";
    return magic.body.trim() !== "" && this.typeScript.isComplete(magic.body) ? "complete" : "incomplete";
  }

  explore(request: ExploreRequest): Promise<ExploreReply> {
    return this.explorer.follow(request);
  }

  provenance(): Provenance {
    const { settings = {} } = this.options;
    const { seed, files } = this.session;
    return { files, seed, ...(Object.keys(settings).length > 0 && { settings }), version: VERSION };
  }

  private async evaluate(source: string, { name: file, signal, onProgress, onPrint }: CellOptions): Promise<unknown> {
    const magic = magicOf(source);
    if (magic?.name === "%provenance" && magic.body.trim() === "") return provenanceText(this.provenance());
    if (magic?.name === "%%ts") return this.typeScript.run(magic.body, file, signal);
    if (magic && !isFormatMagic(magic)) throw magicError(magic, source, file);
    const print = (values: readonly unknown[]): void => {
      onPrint?.(values);
      const words = values.filter((value) => !isDrawing(value));
      if (words.length > 0 || values.length === 0)
        this.show({ output_type: "stream", name: "stdout", text: `${printedText(words)}\n` });
      for (const drawing of values.filter(isDrawing)) this.display(drawing);
    };
    const warn = (message: string): void => this.show(warningOutput(message));
    const options = { file, signal, onProgress, print, warn };
    return magic ? runFormatCell(this.session, source, magic, options) : this.session.run(source, options);
  }

  private async bundle(value: unknown): Promise<MimeBundle> {
    const bundle = await mimeBundle(value, { png: this.options.png });
    const explorable = this.options.explorable && isPicture(value) && this.explorer.offer(value);
    return explorable ? { ...bundle, [SCHEMATIC_TYPE]: explorable } : bundle;
  }

  private display(value: unknown): void {
    // TypeScript may go on to change a table, so that is rendered now. Drawings take their turn.
    const rendered = isDrawing(value) ? undefined : this.bundle(value);
    this.show(async () => ({
      output_type: "display_data",
      data: await (rendered ?? this.bundle(value)),
      metadata: {},
    }));
  }

  private show(output: Output | (() => Promise<Output>)): void {
    const { cell } = this;
    this.shown = this.shown
      .then(() => (typeof output === "function" ? output() : output))
      .then((ready) => this.typeScript.uncaptured(() => cell?.emit(ready)))
      .catch((error: Error) => void (this.drawingError ??= error));
  }
}
