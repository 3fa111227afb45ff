import { fileURLToPath } from "node:url";
import { format } from "node:util";
import type { Completion } from "../language/assist.js";
import { InputError, Interrupted } from "../support/errors.js";
import {
  type Converter,
  createConverter,
  createExecutor,
  type Diagnostic,
  type Executor,
  nodeTypesFile,
  quickInfoText,
} from "./tslab.js";
import { isLanguageValue, typeText } from "./value-type.js";

/** This module runs from a bundle in dist/, beside the declarations. TypeScript wants forward slashes. */
const LIBRARY_TYPES = fileURLToPath(new URL("types/src/index", import.meta.url)).replaceAll("\\", "/");
const LIBRARY_IMPORT = /(?<=\b(?:from|import\s*\()\s*)(["'])faultlab\1/g;
const LIBRARY = JSON.stringify(LIBRARY_TYPES);

/** What every cell has at hand. `faultlab` is the library. */
export interface Ambient {
  readonly faultlab: object;
  readonly display: (value: unknown) => void;
  readonly plot: unknown;
  readonly chart: unknown;
}

const AMBIENT_DECLARATIONS = `
import ${JSON.stringify(
  nodeTypesFile()
    .replaceAll("\\", "/")
    .replace(/\.d\.ts$/, ""),
)};
declare global {
  const faultlab: typeof import(${LIBRARY});
  /** Shows a value under the cell, as a cell shows its last one. */
  function display(value: unknown): void;
  const plot: typeof faultlab.plot;
  const chart: typeof faultlab.chart;
}
`;

/** Names that the language allows and JavaScript does not. */
const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export exports extends
  finally function if implements import instanceof interface let new null package private protected public require return
  static super switch this throw try typeof undefined var void while yield`.split(/\s+/),
);

/** What a cell threw. It is the user's own error, so it is shown like one, with no stack. */
export class ScriptError extends InputError {
  readonly thrownName: string;

  constructor(thrown: unknown, file: string) {
    const name = thrown instanceof Error ? thrown.name : "Error";
    const message = thrown instanceof Error ? thrown.message : format(thrown);
    super(name === "Error" ? message : `${name}: ${message}`, { place: { file } });
    this.thrownName = name;
  }
}

/** Cells import the library by its name from any folder. */
const withLibraryPath = (source: string): string => source.replace(LIBRARY_IMPORT, () => LIBRARY);

function typeError([first, ...others]: readonly Diagnostic[], source: string, file: string): InputError {
  const hint = others
    .slice(0, 5)
    .map(
      ({ start, messageText }) => (start.offset === first.start.offset ? "" : `line ${start.line + 1}: `) + messageText,
    )
    .join("\n");
  const { line, character, offset } = first.start;
  const text = first.fileName ? undefined : source.split(/\r?\n/)[line];
  const place = {
    file: first.fileName ?? file,
    line: line + 1,
    column: character + 1,
    length: first.end.offset - offset,
    text,
  };
  const portable = (message: string): string => message.replaceAll(LIBRARY_TYPES, "faultlab");
  return new InputError(portable(first.messageText), { place, hint: portable(hint) || undefined });
}

/** Runs TypeScript cells on tslab, over the same `variables` as the language. */
export class TypeScriptCells {
  private readonly executor: Executor;
  /** The shared variables as of the last cell that ended well, when the compiler took note of their types. */
  private typed: ReadonlyMap<string, unknown> = new Map();
  private outcome: { value?: unknown; thrown?: unknown; diagnostics?: readonly Diagnostic[] } = {};

  constructor(
    folder: string,
    private readonly variables: Map<string, unknown>,
    ambient: Ambient,
  ) {
    this.executor = createExecutor(folder, this.sharing(createConverter()), {
      log: (value) => (this.outcome.value = value),
      error: (thrown) => (this.outcome.thrown = thrown),
    });
    // Inherited, so that a variable of the same name hides one and none is taken for a variable.
    Object.setPrototypeOf(this.executor.locals, { ...ambient });
  }

  /** Gives the value of the last expression. A cell that fails binds no name. */
  async run(source: string, file: string, signal: AbortSignal): Promise<unknown> {
    const { locals } = this.executor;
    for (const [name, value] of this.untyped()) locals[name] = value;
    const before = new Map(Object.entries(locals));
    const interrupt = (): void => this.executor.interrupt();
    signal.addEventListener("abort", interrupt);
    this.outcome = {};
    const succeeded = await this.executor
      .execute(withLibraryPath(source))
      .finally(() => signal.removeEventListener("abort", interrupt));
    const { value, thrown, diagnostics } = this.outcome;
    if (succeeded) {
      this.share(before);
      return value;
    }
    for (const name of Object.keys(locals)) delete locals[name];
    for (const [name, held] of before) locals[name] = held;
    if (diagnostics?.length) throw typeError(diagnostics, source, file);
    if (signal.aborted || (thrown as NodeJS.ErrnoException)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED")
      throw new Interrupted();
    throw thrown instanceof InputError ? thrown : new ScriptError(thrown, file);
  }

  complete(source: string, cursor: number): Completion {
    const shifted = withLibraryPath(source.slice(0, cursor)).length;
    const { start, end, candidates } = this.executor.complete(withLibraryPath(source), shifted);
    return { start: start - shifted + cursor, end: end - shifted + cursor, matches: candidates };
  }

  inspect(source: string, cursor: number): string | undefined {
    const info = this.executor.inspect(withLibraryPath(source), withLibraryPath(source.slice(0, cursor)).length);
    return info && quickInfoText(info).replaceAll(LIBRARY_TYPES, "faultlab");
  }

  /** The variables that the language has bound since the last TypeScript cell. */
  private untyped(): [string, unknown][] {
    return [...this.variables].filter(
      ([name, value]) => !RESERVED.has(name) && !Object.is(this.typed.get(name), value),
    );
  }

  private share(before: ReadonlyMap<string, unknown>): void {
    for (const [name, value] of Object.entries(this.executor.locals)) {
      if (Object.is(before.get(name), value)) continue;
      if (isLanguageValue(value)) this.variables.set(name, value);
      else this.variables.delete(name);
    }
    this.typed = new Map(this.variables);
  }

  /** tslab rewrites an earlier name as `exports.name`, but misses it in `{ name }`: an outer scope catches those. */
  private linked(code: string): string {
    const names = Object.keys(this.executor.locals).filter((name) => !RESERVED.has(name));
    const body = code.replaceAll(`require(${LIBRARY})`, "Object.getPrototypeOf(exports).faultlab");
    return `var { ${names.join(", ")} } = exports; {${body}\n}`;
  }

  /** Adds our declarations to tslab's. Of two declarations of one name the first counts, and only it is carried on. */
  private sharing(converter: Converter): Converter {
    const declarations = (earlier: string): string =>
      this.untyped()
        .map(([name, value]) => `declare let ${name}: ${typeText(value, LIBRARY_TYPES)};\n`)
        .join("") +
      AMBIENT_DECLARATIONS +
      earlier;
    return {
      convert: (earlier, source) => {
        const converted = converter.convert(declarations(earlier), source);
        this.outcome.diagnostics = converted.diagnostics;
        return { ...converted, output: converted.output && this.linked(converted.output) };
      },
      complete: (earlier, source, cursor) => converter.complete(declarations(earlier), source, cursor),
      inspect: (earlier, source, cursor) => converter.inspect(declarations(earlier), source, cursor),
    };
  }
}
