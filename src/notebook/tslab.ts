// The one adapter to tslab. What we use of it is internal to it, so its version is pinned and those parts are typed here.
import { createRequire } from "node:module";
import { dirname } from "node:path";

/** tslab brings a TypeScript compiler, which takes 0.3 s to load: nothing here is loaded before it is called for. */
const require = createRequire(import.meta.url);
const requireAsTslab = (): NodeJS.Require => createRequire(require.resolve("tslab"));

export interface Diagnostic {
  /** Lines and characters count from 0. */
  readonly start: { readonly line: number; readonly character: number; readonly offset: number };
  readonly end: { readonly offset: number };
  readonly messageText: string;
  /** Absent for the cell itself. */
  readonly fileName?: string;
}

interface Candidates {
  readonly start: number;
  readonly end: number;
  readonly candidates: readonly string[];
}

interface Converted {
  readonly output?: string;
  /** The modules beside the notebook that the cell imports. */
  readonly sideOutputs?: readonly { readonly path: string; readonly data: string }[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Type-checks a cell against the `declarations` of earlier ones, and turns it into the body of a function. */
export interface Converter {
  convert(declarations: string, source: string): Converted;
  complete(declarations: string, source: string, cursor: number): Candidates;
  inspect(declarations: string, source: string, cursor: number): object | undefined;
}

export interface Executor {
  /** The values of the cells' top-level names. */
  readonly locals: Record<string, unknown>;
  execute(source: string): Promise<boolean>;
  complete(source: string, cursor: number): Candidates;
  inspect(source: string, cursor: number): object | undefined;
  /** Stops waiting for a cell that is suspended in an `await`. */
  interrupt(): void;
}

/** Receives the value of a cell's last expression, and what a cell throws. */
interface Reporter {
  log(value: unknown): void;
  error(thrown: unknown): void;
}

/** How compiled code reaches `Executor.locals`, from a cell or from a module that a cell imports. */
export const LOCALS = "__tslab__.exports";

/**
 * `redirect` gives the file or folder that the compiler is to read in place of another, if any.
 * Paths have forward slashes on every system.
 */
export function createConverter(redirect: (path: string) => string | undefined): Converter {
  const { sys } = requireAsTslab()("@tslab/typescript-for-tslab");
  for (const name of ["readFile", "fileExists", "directoryExists"]) {
    const original = sys[name];
    sys[name] = (path: string) => original(redirect(path) ?? path);
  }
  const { realpath } = sys;
  sys.realpath = (path: string) => (redirect(path) ? path : realpath(path));
  return require("tslab/dist/converter.js").createConverter();
}

export function createExecutor(folder: string, converter: Converter, reporter: Reporter): Executor {
  const converters = { node: converter, browser: converter };
  return require("tslab/dist/executor.js").createExecutor(folder, converters, reporter);
}

export function isCompleteTypeScript(source: string): boolean {
  return require("tslab/dist/converter.js").isCompleteCode(source).completed;
}

/** The text of what `inspect` found. */
export function quickInfoText(info: object): string {
  return require("tslab/dist/inspect.js").printQuickInfo(info);
}

/** The declarations of `console` and `process`. A notebook's folder seldom has its own. */
export function nodeTypesModule(): string {
  return dirname(requireAsTslab().resolve("@types/node/package.json")).replaceAll("\\", "/");
}

export interface Socket {
  sendHighWaterMark: number;
  send(frames: unknown[]): Promise<void>;
  bind(address: string): Promise<void>;
}

export interface Message {
  identity: Buffer[];
  header: { msg_type: string; msg_id: string; session: string };
  content: object;
  /** An empty message whose parent is this one. */
  createReply(): Message;
  signAndSend(key: string, socket: Pick<Socket, "send">): void;
}

/** Opens the five sockets of a Jupyter kernel and answers the heartbeat. */
export interface ZmqServer {
  readonly connInfo: { readonly key: string; readonly transport: string; readonly ip: string };
  readonly iopub: Socket;
  readonly control: Socket;
  init(): Promise<void>;
  bindSocket(socket: Socket, port: number): Promise<void>;
  /** Called for each message on the shell and control sockets. */
  handleShellMessage(socket: Socket, ...frames: Buffer[]): Promise<void>;
}

export function zmqServerClass(): new (handler: undefined, connectionFile: string) => ZmqServer {
  // Its module imports the compiler for a handler that we do not use. An empty stand-in spares the kernel that wait.
  const converter = require.resolve("tslab/dist/converter.js");
  const standIn = { exports: {}, loaded: true } as NodeJS.Module;
  require.cache[converter] ??= standIn;
  const { ZmqServer } = require("tslab/dist/jupyter.js");
  if (require.cache[converter] === standIn) delete require.cache[converter];
  return ZmqServer;
}

/**
 * The message in `frames`, or nothing if it is malformed or not signed with `key`. tslab does not export its decoder,
 * so we let its server begin on the frames, and stop it at its first use of the verified message.
 */
export function decodeMessage(key: string, frames: Buffer[]): Message | undefined {
  let decoded: Message | undefined;
  const standIn = {
    connInfo: { key },
    publishStatus(_state: string, message: Message): never {
      decoded = message;
      throw new Error("decoded");
    },
  };
  // The reason for a refusal holds the right signature, so it must never be shown.
  zmqServerClass()
    .prototype.handleShellMessage.call(standIn, undefined, ...frames)
    .catch(() => {});
  return decoded;
}
