import type { CellRunner } from "../src/notebook/cells.js";
import { EXPLORE_TARGET, type ExploreRequest } from "../src/notebook/explore-protocol.js";
import { KERNEL_INFO } from "../src/notebook/kernel-info.js";
import type { ErrorOutput, Output } from "../src/notebook/outputs.js";
import { nextTurn } from "../src/support/environment.js";
import { type HistoryEntry, type HistoryQuery, historyRows } from "./history.js";
import { OutputArea } from "./output-area.js";
import type { Request } from "./request.js";

interface Execution {
  readonly code: string;
  readonly silent?: boolean;
  readonly store_history?: boolean;
  readonly stop_on_error?: boolean;
  readonly allow_stdin?: boolean;
  readonly user_expressions?: Readonly<Record<string, string>>;
}

interface CodeAtCursor {
  readonly code: string;
  /** In code points, where JavaScript counts UTF-16 units. */
  readonly cursor_pos: number;
}

interface CommOpening {
  readonly comm_id: string;
  readonly target_name: string;
  readonly data: ExploreRequest;
}

/** "Run all" sends its cells one by one, and the first may fail before the last has arrived. */
const STRAGGLER_MILLISECONDS = 50;

const cursorOf = ({ code, cursor_pos }: CodeAtCursor): number => [...code].slice(0, cursor_pos).join("").length;
const codePointsBefore = (code: string, offset: number): number => [...code.slice(0, offset)].length;
const errorReply = ({ ename, evalue, traceback }: ErrorOutput): object => ({
  status: "error",
  ename,
  evalue,
  traceback,
});

/** Jupyter's messaging protocol, version 5.3. Shell requests are served in turn, control requests at once. */
export class Kernel {
  private readonly waiting: Request[] = [];
  private readonly aborted: WeakSet<Request> = new WeakSet();
  private readonly history: HistoryEntry[] = [];
  private count: number = 0;
  private running?: AbortController;
  private latestArea?: OutputArea;

  constructor(
    private readonly cells: CellRunner,
    private readonly exit: () => void,
  ) {}

  receive(request: Request): void {
    if (request.channel === "control") void this.serve(request);
    else if (this.waiting.push(request) === 1) void this.serveWaiting();
  }

  interrupt(): void {
    this.running?.abort();
  }

  /** Shows what a timer or a promise writes after its cell has ended. */
  showLate(output: Output): void {
    this.latestArea?.add(output);
  }

  private async serveWaiting(): Promise<void> {
    for (; this.waiting.length > 0; this.waiting.shift()) await this.serve(this.waiting[0]);
  }

  private async serve(request: Request): Promise<void> {
    await request.publish("status", { execution_state: "busy" });
    const reply = await this.answer(request).catch((error: Error) =>
      errorReply({ output_type: "error", ename: error.name, evalue: error.message, traceback: [] }),
    );
    if (reply) void request.reply({ status: "ok", ...reply });
    await request.publish("status", { execution_state: "idle" });
    if (request.type === "shutdown_request") this.exit();
  }

  private async answer(request: Request): Promise<object | undefined> {
    const { type, content } = request;
    switch (type) {
      case "kernel_info_request":
        return KERNEL_INFO;
      case "execute_request":
        if (this.aborted.has(request)) return { status: "aborted", execution_count: this.count };
        return this.execute(request as Request<Execution>);
      case "complete_request":
        return this.complete(content as CodeAtCursor);
      case "inspect_request":
        return this.inspect(content as CodeAtCursor);
      case "is_complete_request": {
        const status = this.cells.completeness((content as Execution).code);
        return status === "incomplete" ? { status, indent: "  " } : { status };
      }
      case "history_request":
        return { history: historyRows(this.history, content as HistoryQuery) };
      case "comm_info_request":
        return { comms: {} };
      case "comm_open":
        await this.serveComm(request as Request<CommOpening>);
        return undefined;
      case "interrupt_request":
        this.interrupt();
        return {};
      case "shutdown_request":
        return { restart: (content as { restart?: boolean }).restart ?? false };
      default:
        if (type.endsWith("_request")) throw new Error(`this kernel does not answer ${type}`);
        return undefined;
    }
  }

  /** No comm stays open: the one target answers once, and a comm to an unknown one must be closed. */
  private async serveComm({ content: { comm_id, target_name, data }, publish }: Request<CommOpening>): Promise<void> {
    if (target_name === EXPLORE_TARGET) await publish("comm_msg", { comm_id, data: await this.cells.explore(data) });
    await publish("comm_close", { comm_id, data: {} });
  }

  private complete(at: CodeAtCursor): object {
    const { matches, start, end } = this.cells.complete(at.code, cursorOf(at));
    const [cursor_start, cursor_end] = [start, end].map((offset) => codePointsBefore(at.code, offset));
    return { matches, cursor_start, cursor_end, metadata: {} };
  }

  private inspect(at: CodeAtCursor): object {
    const help = this.cells.inspect(at.code, cursorOf(at));
    return { found: help !== undefined, data: help === undefined ? {} : { "text/plain": help }, metadata: {} };
  }

  private async execute({ content, publish }: Request<Execution>): Promise<object> {
    const { code, silent = false, store_history = true, stop_on_error = true } = content;
    const counted = store_history && !silent;
    const execution_count = counted ? ++this.count : this.count;
    const area = new OutputArea(silent ? async () => {} : publish);
    const { signal } = (this.running = new AbortController());
    if (!silent) {
      this.latestArea = area;
      await publish("execute_input", { code, execution_count });
    }

    // A kernel cannot write a notebook's own metadata, so each result carries the record.
    const recorded = (): object => ({ faultlab: this.cells.provenance() });
    const { result, error } = await this.cells.run(code, {
      name: `cell [${execution_count}]`,
      signal,
      emit: (output) => area.add("data" in output ? { ...output, metadata: recorded() } : output),
      // Batch clients allow no input. Nobody watches them, and their outputs must not depend on time.
      onProgress: content.allow_stdin === false ? undefined : (progress) => area.showProgress(progress),
    });
    if (counted)
      this.history.push({ line: execution_count, input: code, output: (result?.["text/plain"] as string) ?? null });
    if (result) area.add({ output_type: "execute_result", execution_count, data: result, metadata: recorded() });
    if (error) {
      if (stop_on_error && !silent) await this.abortWaiting();
      area.add(error);
    }
    area.finish();
    if (error) return { ...errorReply(error), execution_count };
    return {
      execution_count,
      payload: [],
      user_expressions: await this.evaluate(content.user_expressions ?? {}, signal),
    };
  }

  /** Runs before the error is made known, so it aborts only what was sent in ignorance of it. */
  private async abortWaiting(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, STRAGGLER_MILLISECONDS));
    await nextTurn();
    for (const request of this.waiting) this.aborted.add(request);
  }

  private async evaluate(expressions: Readonly<Record<string, string>>, signal: AbortSignal): Promise<object> {
    const values: [string, object][] = [];
    for (const [name, code] of Object.entries(expressions)) {
      const { result, error } = await this.cells.run(code, { name, signal, emit: () => {} });
      values.push([name, error ? errorReply(error) : { status: "ok", data: result ?? {}, metadata: {} }]);
    }
    return Object.fromEntries(values);
  }
}
