import { join } from "node:path";
import { format } from "node:util";
import { packageRoot } from "../host/package-root.js";
import type { Completion } from "../language/assist.js";
import { InputError, Interrupted } from "../support/errors.js";
import { ScriptError } from "./script-error.js";
import {
  type Converter,
  createConverter,
  createExecutor,
  type Diagnostic,
  type Executor,
  LOCALS,
  nodeTypesModule,
  quickInfoText,
} from "./tslab.js";
import { isLanguageValue, typeText } from "./value-type.js";

/** What every cell has at hand. `faultlab` is the library. */
export interface Ambient {
  readonly faultlab: object;
  readonly display: (value: unknown) => void;
  readonly plot: unknown;
  readonly chart: unknown;
}

const AMBIENT_DECLARATIONS = `
declare global {
  const faultlab: typeof import("faultlab");
  /** Shows a value under the cell, as a cell shows its last one. */
  function display(value: unknown): void;
  const plot: typeof faultlab.plot;
  const chart: typeof faultlab.chart;
}
`;

/** Names that the language allows and JavaScript does not. */
const RESERVED = new Set(
  `__proto__ arguments await break case catch class const continue debugger default delete do else enum eval export exports extends
  finally function if implements import instanceof interface let new null package private protected public require return
  static super switch this throw try typeof undefined var void while yield`.split(/\s+/),
);

/** The compiler sees this very package as installed beside the notebook, so that it can import and name its types. */
function mountedLibrary(folder: string): (path: string) => string | undefined {
  const mount = join(folder, "node_modules", "faultlab").replaceAll("\\", "/");
  return (path) => {
    const inside = path.startsWith(mount) && /^(?:\/|\/package\.json|\/dist(?:\/.*)?)?$/.exec(path.slice(mount.length));
    return inside ? join(packageRoot(), inside[0]) : undefined;
  };
}

/** At run time, an import of the library gets the one that the cells have at hand. */
const linked = (code: string): string =>
  code.replace(/\brequire\((["'])faultlab\1\)/g, `Object.getPrototypeOf(${LOCALS}).faultlab`);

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
  return new InputError(first.messageText, { place, hint: hint || undefined });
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
    this.executor = createExecutor(folder, this.sharing(createConverter(mountedLibrary(folder))), {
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
    const succeeded = await this.executor.execute(source).finally(() => signal.removeEventListener("abort", interrupt));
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
    throw thrown instanceof InputError ? thrown : new ScriptError(thrown, file, format);
  }

  complete(source: string, cursor: number): Completion {
    const { start, end, candidates } = this.executor.complete(source, cursor);
    return { start, end, matches: candidates };
  }

  inspect(source: string, cursor: number): string | undefined {
    const info = this.executor.inspect(source, cursor);
    return info && quickInfoText(info);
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
  private scoped(code: string): string {
    const names = Object.keys(this.executor.locals).filter((name) => !RESERVED.has(name));
    return `var { ${names.join(", ")} } = ${LOCALS}; {${code}\n}`;
  }

  /** Adds our declarations to tslab's. Of two declarations of one name the first counts, and only it is carried on. */
  private sharing(converter: Converter): Converter {
    const declarations = (earlier: string): string =>
      this.untyped()
        .map(([name, value]) => `declare let ${name}: ${typeText(value)};\n`)
        .join("") +
      `import ${JSON.stringify(nodeTypesModule())};` +
      AMBIENT_DECLARATIONS +
      earlier;
    return {
      convert: (earlier, source) => {
        const converted = converter.convert(declarations(earlier), source);
        this.outcome.diagnostics = converted.diagnostics;
        return {
          ...converted,
          output: converted.output && this.scoped(linked(converted.output)),
          sideOutputs: converted.sideOutputs?.map(({ path, data }) => ({ path, data: linked(data) })),
        };
      },
      complete: (earlier, source, cursor) => converter.complete(declarations(earlier), source, cursor),
      inspect: (earlier, source, cursor) => converter.inspect(declarations(earlier), source, cursor),
    };
  }
}
