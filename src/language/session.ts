import { Budget, type Progress } from "../support/budget.js";
import { InputError } from "../support/errors.js";
import { Random } from "../support/random.js";
import { complete, type Completion, inspect } from "./assist.js";
import { check } from "./check.js";
import { compile } from "./compile.js";
import { UnfinishedInput } from "./layout.js";
import { Parser } from "./parse.js";
import type { Definition, Runtime, Vocabulary } from "./runtime.js";
import type { Source } from "./source.js";
import { childrenOf, type Statement } from "./tree.js";

export interface SessionOptions {
  /** Where `load` looks first and `save` writes. */
  readonly folder: string;
  readonly threads?: number;
  /** Each campaign with no `shard` of its own does only this part of its strikes. */
  readonly shard?: readonly [part: number, parts: number];
  /** Variables given from outside. Each also takes the place of the script's first plain binding of that name. */
  readonly settings?: Readonly<Record<string, unknown>>;
  /** A digest of a file's bytes, for `files`. */
  digest(bytes: Uint8Array): string;
}

export interface RunOptions {
  /** The name that errors give the source. */
  readonly file?: string;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly print?: (values: readonly unknown[]) => void;
  readonly warn?: (message: string) => void;
  /** @internal For a cell that is written in another notation. */
  readonly parse?: (source: Source, parser: Parser) => readonly Statement[];
}

export interface LoadedFile {
  readonly name: string;
  readonly sha256: string;
}

function mentions(node: Statement, name: string): boolean {
  return (node.type === "name" && node.name === name) || childrenOf(node).some((child) => mentions(child, name));
}

/** A loop or a call that ends in a print, an assert or a binding is run for that effect, and has nothing to show. */
function givesValue(statement: Statement | undefined, functions: ReadonlyMap<string, Definition>): boolean {
  while (statement?.type === "for") statement = statement.body.at(-1);
  if (statement?.type === "if")
    return [statement.body, statement.otherwise].some((branch) => givesValue(branch.at(-1), functions));
  const called = statement?.type === "call" && functions.get(statement.callee.text)?.node;
  if (called) {
    const [last, others] = [called.body.at(-1), new Map(functions)];
    others.delete(called.name.text);
    return last?.type === "bind" || givesValue(last, others);
  }
  return statement !== undefined && !["print", "assert", "bind", "seed", "define"].includes(statement.type);
}

function isLiteral(node: Statement): boolean {
  const plain = ["literal", "list", "record", "fault", "minus"].includes(node.type);
  return (plain || (node.type === "binary" && node.operator === "..")) && childrenOf(node).every(isLiteral);
}

/** Variables, functions and a random stream that last from one script, cell or line to the next. */
export class Session {
  readonly variables: Map<string, unknown>;
  /** @internal */
  readonly functions: Map<string, Definition> = new Map();
  readonly folder: string;
  private readonly parser: Parser;
  private readonly loaded: Map<string, LoadedFile> = new Map();
  private readonly overriding: Set<string>;
  private stream: { readonly seed: number; readonly random: Random } = { seed: 1, random: new Random(1) };

  /** @internal Use `createSession`. */
  constructor(
    /** @internal */
    readonly vocabulary: Vocabulary,
    private readonly options: SessionOptions,
  ) {
    this.parser = new Parser(vocabulary.verbs);
    this.variables = new Map(Object.entries(options.settings ?? {}));
    this.overriding = new Set(this.variables.keys());
    this.folder = options.folder;
  }

  /** The seed that the random stream last started from. */
  get seed(): number {
    return this.stream.seed;
  }

  /** Every file loaded so far. */
  get files(): readonly LoadedFile[] {
    return [...this.loaded.values()];
  }

  /** @internal */
  recordFile(name: string, bytes: Uint8Array): void {
    this.recordDigest(name, this.options.digest(bytes));
  }

  /** @internal */
  recordDigest(name: string, sha256: string): void {
    this.loaded.set(`${sha256} ${name}`, { name, sha256 });
  }

  /**
   * Parses and checks all of `text`, then runs it. Gives the value of the last statement if that is an
   * expression. After an error or an interrupt, the variables are as the last finished binding left them.
   */
  async run(text: string, options: RunOptions = {}): Promise<unknown> {
    const source = { file: options.file ?? "script", text: text.replace(/^\ufeff/, "") };
    const statements = options.parse?.(source, this.parser) ?? this.parser.parse(source, this.variables);
    check(statements, source, this.vocabulary.verbs, this.variables.keys(), this.functions);
    const kept = statements.filter((statement) => !this.isOverridden(statement));
    const loops: Progress[] = [];
    const onProgress = (progress: Progress): void => {
      const [outer = progress] = loops;
      options.onProgress?.({ ...outer, task: outer === progress ? outer.task : `${outer.task} (${progress.task})` });
    };
    const analysis = { signal: options.signal, onProgress, threads: this.options.threads };
    const runtime: Runtime = {
      vocabulary: this.vocabulary,
      variables: this.variables,
      functions: this.functions,
      loops,
      budget: Budget.of(analysis, Infinity),
      print: (values) => options.print?.(values),
      seed: (seed) => void (this.stream = { seed, random: new Random(seed) }),
      context: () => ({
        random: this.stream.random,
        analysis,
        folder: this.folder,
        shard: this.options.shard,
        warn: (message) => options.warn?.(message),
        recordFile: (name, bytes) => this.recordFile(name, bytes),
        recordDigest: (name, sha256) => this.recordDigest(name, sha256),
      }),
    };
    const value = await compile(kept, source, runtime)();
    return givesValue(kept.at(-1), this.functions) ? value : undefined;
  }

  /** @internal The value that `text` spells if it is a literal, such as `5`, `[1, 2]` or a fault; else the text itself. */
  async literal(text: string): Promise<unknown> {
    // Bits such as 0110 must keep their leading zeros.
    if (/^0\d/.test(text) || text.includes("#") || this.completeness(text) !== "complete") return text;
    const statements = this.parser.parse({ file: "", text });
    return statements.length === 1 && isLiteral(statements[0]) ? this.run(text, { file: "--set" }) : text;
  }

  complete(text: string, cursor: number = text.length): Completion {
    return complete(text, cursor, this);
  }

  inspect(text: string, cursor: number = text.length): string | undefined {
    return inspect(text, cursor, this);
  }

  /** Whether a prompt should run `text` or ask for another line. */
  completeness(text: string): "complete" | "incomplete" | "invalid" {
    try {
      this.parser.parse({ file: "", text });
      return "complete";
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error instanceof UnfinishedInput ? "incomplete" : "invalid";
    }
  }

  private isOverridden(statement: Statement): boolean {
    return (
      statement.type === "bind" &&
      this.overriding.delete(statement.name.text) &&
      !mentions(statement.value, statement.name.text)
    );
  }
}
