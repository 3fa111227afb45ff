export interface HistoryQuery {
  readonly hist_access_type: "tail" | "range" | "search";
  readonly output?: boolean;
  readonly session?: number;
  readonly start?: number;
  readonly stop?: number | null;
  readonly n?: number | null;
  /** With the wildcards `*` and `?`. */
  readonly pattern?: string;
  readonly unique?: boolean;
}

export interface HistoryEntry {
  /** The execution count. */
  readonly line: number;
  readonly input: string;
  readonly output: string | null;
}

/** History is not kept on disk, so there is one session. A query may also call the current one 0. */
const SESSION = 1;

function selected(entries: readonly HistoryEntry[], query: HistoryQuery): readonly HistoryEntry[] {
  if (query.hist_access_type === "range") {
    if ((query.session || SESSION) !== SESSION) return [];
    return entries.filter(({ line }) => line >= (query.start ?? 0) && line < (query.stop ?? Infinity));
  }
  const wildcards = (query.pattern ?? "*").replace(/[\\^$.+()[\]{}|]/g, "\\$&");
  const pattern = new RegExp(`^${wildcards.replaceAll("?", ".").replaceAll("*", ".*")}$`, "su");
  const latest = new Map(entries.map((entry) => [entry.input, entry]));
  const found = entries.filter(
    (entry) => pattern.test(entry.input) && (!query.unique || latest.get(entry.input) === entry),
  );
  return found.slice(Math.max(0, found.length - (query.n ?? Infinity)));
}

/** The rows of a `history_reply`. */
export function historyRows(entries: readonly HistoryEntry[], query: HistoryQuery): unknown[] {
  return selected(entries, query).map(({ line, input, output }) => [
    SESSION,
    line,
    query.output ? [input, output] : input,
  ]);
}
