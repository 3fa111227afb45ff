import { checkLimit } from "../support/limits.js";
import { grouped, plural } from "../support/words.js";
import { unescapedName } from "./names.js";
import type { Source } from "./source.js";

interface Declared<T> {
  readonly value: T;
  readonly line: number;
}

export interface TablePorts {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly namedInputs: boolean;
  readonly namedOutputs: boolean;
}

/** `x0`, `x1` and so on, padded to one length as ABC does it, and none of them in `taken`. */
function numberedNames(stem: string, count: number, taken: ReadonlySet<string> = new Set()): string[] {
  const digits = String(Math.max(0, count - 1)).length;
  const names = Array.from({ length: count }, (_, i) => stem + String(i).padStart(digits, "0"));
  return names.some((name) => taken.has(name)) ? numberedNames(`${stem}_`, count, taken) : names;
}

/** The keywords that a PLA and a state table share: `.i`, `.o`, `.p`, `.ilb` and `.ob`. */
export class TableHeader {
  private readonly counts: Map<string, Declared<number>> = new Map();
  private readonly labels: Map<string, Declared<readonly string[]>> = new Map();

  constructor(private readonly source: Source) {}

  /** Takes the line if its keyword is one of these. */
  take(keyword: string, words: readonly string[], line: number): boolean {
    if (keyword === ".ilb" || keyword === ".ob") {
      this.label(keyword, [...(this.labels.get(keyword)?.value ?? []), ...words.slice(1).map(unescapedName)], line);
      return true;
    }
    if (keyword !== ".i" && keyword !== ".o" && keyword !== ".p") return false;
    const value = this.source.count(words, line);
    const earlier = this.counts.get(keyword);
    if (keyword !== ".p" && earlier && earlier.value !== value)
      throw this.source.error(`${keyword} was ${earlier.value} on line ${earlier.line}`, line, { word: words[1] });
    if (keyword !== ".p" && !earlier) checkLimit("ports", value, { place: this.source.place(line, words[1]) });
    this.counts.set(keyword, { value, line });
    return true;
  }

  label(keyword: ".ilb" | ".ob", names: readonly string[], line: number): void {
    this.labels.set(keyword, { value: names, line });
  }

  /** Takes `names` as the rest of a list of labels, if one is still short of them. */
  continueLabels(names: readonly string[]): boolean {
    for (const [keyword, { value, line }] of this.labels) {
      if (value.length + names.length > (this.counts.get(keyword === ".ilb" ? ".i" : ".o")?.value ?? 0)) continue;
      return this.take(keyword, [keyword, ...names], line);
    }
    return false;
  }

  /** The number that `.i` or `.o` gave, which `line` needs. */
  width(keyword: ".i" | ".o", line: number): number {
    const declared = this.counts.get(keyword);
    if (declared) return declared.value;
    const hint = "a table begins with .i and .o, the numbers of its inputs and outputs";
    throw this.source.error(`${keyword} is missing`, line, { hint });
  }

  checkRowCount(rows: number): void {
    const declared = this.counts.get(".p");
    if (declared && declared.value !== rows)
      this.source.warn(`.p announces ${plural(declared.value, "row")}, and there are ${grouped(rows)}`, declared.line);
  }

  ports(): TablePorts {
    const [inputs, outputs] = [this.names(".ilb", ".i"), this.names(".ob", ".o")];
    const taken = new Set<string>();
    for (const { value, line } of this.labels.values()) {
      for (const name of value) {
        if (taken.has(name)) throw this.source.error(`two ports are called ${name}`, line, { word: name });
        taken.add(name);
      }
    }
    return {
      inputs: inputs ?? numberedNames("x", this.width(".i", 1), taken),
      outputs: outputs ?? numberedNames("z", this.width(".o", 1), taken),
      namedInputs: inputs !== undefined,
      namedOutputs: outputs !== undefined,
    };
  }

  private names(keyword: ".ilb" | ".ob", counter: ".i" | ".o"): readonly string[] | undefined {
    const labels = this.labels.get(keyword);
    if (!labels) return undefined;
    const width = this.width(counter, labels.line);
    if (labels.value.length === width) return labels.value;
    const mismatch = `${counter} is ${width}, and here are ${plural(labels.value.length, "name")}`;
    this.source.warn(`${mismatch}, so the ports are numbered instead`, labels.line);
    this.labels.delete(keyword);
    return undefined;
  }
}
