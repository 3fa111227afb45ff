import { type CircuitParts, tableParts } from "../../circuit/circuit.js";
import { type Cube, cubesMeet, intersectCubes } from "../../circuit/cube.js";
import type { StateTable, Transition } from "../../circuit/state-table.js";
import { checkLimit } from "../../support/limits.js";
import { didYouMean, plural } from "../../support/words.js";
import { unescapedName } from "../names.js";
import { findClash } from "../overlaps.js";
import { type Line, quoted, type Source, stemOf, wordsOf } from "../source.js";
import { TableHeader } from "../table-header.js";

interface Row {
  readonly input: Cube;
  /** Left out for any state. */
  readonly from?: string;
  readonly to?: string;
  readonly output: Cube;
  readonly line: number;
}

const ANY_STATE = ["*", "-", "ANY"];
const FRAMING = [".start_kiss", ".end_kiss", ".e", ".end", ".model"];

/** Takes the lines of a KISS2 table, from a file of its own or from inside a BLIF model. */
export class KissReader {
  readonly header: TableHeader;
  /** What `.code` lines gave. */
  private readonly codes: Map<string, string> = new Map();
  private readonly rows: Row[] = [];
  private reset?: { readonly name: string; readonly line: number };
  private announcedStates?: { readonly count: number; readonly line: number };

  constructor(private readonly source: Source) {
    this.header = new TableHeader(source);
  }

  take({ text, line }: Line): void {
    const words = wordsOf(text);
    const keyword = words[0].toLowerCase();
    if (!keyword.startsWith(".")) this.row(words, line);
    else if (keyword === ".s") this.announcedStates = { count: this.source.count(words, line), line };
    else if (keyword === ".r") {
      if (words.length !== 2) throw this.source.error(".r takes the name of one state", line);
      this.reset = { name: unescapedName(words[1]), line };
    } else if (keyword === ".code") {
      if (words.length !== 3 || /[^01]/.test(words[2])) throw this.source.error(".code takes a state and bits", line);
      this.codes.set(unescapedName(words[1]), words[2]);
    } else if (!FRAMING.includes(keyword) && !this.header.take(keyword, words, line)) {
      throw this.source.error(`a state table has no keyword ${quoted(words[0])}`, line, { word: words[0] });
    }
  }

  /** In the order in which the table first names them, but first the reset state, or else the first present state. */
  states(): string[] {
    const named = new Set(this.rows.flatMap(({ from, to }) => [from ?? [], to ?? []].flat()));
    if (named.size === 0) throw this.source.error("the state table has no rows that name a state", 1);
    const first = this.rows.find(({ from }) => from !== undefined)?.from;
    if (!this.reset) return [...new Set(first === undefined ? named : [first, ...named])];
    const { name, line } = this.reset;
    if (named.has(name) || this.rows.some((row) => row.from === undefined)) return [...new Set([name, ...named])];
    throw this.source.error(`no row names the reset state ${name}`, line, {
      word: name,
      hint: didYouMean(name, named),
    });
  }

  /** The codes of `states`, if the file gives each a different one of one length. */
  codesOf(states: readonly string[]): string[] | undefined {
    const codes = states.map((state) => this.codes.get(state) ?? "");
    const sound = codes.every((code) => code !== "" && code.length === codes[0].length);
    return sound && new Set(codes).size === states.length ? codes : undefined;
  }

  parts(name: string): CircuitParts {
    const { inputs, outputs, namedInputs, namedOutputs } = this.header.ports();
    const states = this.states();
    this.header.checkRowCount(this.rows.length);
    const announced = this.announcedStates;
    if (announced && announced.count !== states.length)
      this.source.warn(
        `.s announces ${plural(announced.count, "state")}, and there are ${states.length}`,
        announced.line,
      );
    const rows = this.transitions(states);
    const table: StateTable = { name, inputs, outputs, states, declaresReset: this.reset !== undefined, rows };
    const codes = this.codesOf(states);
    if (!codes && this.codes.size > 0)
      this.source.remarks.warn("the .code lines do not give each state a code of its own, so the codes are binary");
    return { ...tableParts(table, codes), namedInputs, namedOutputs };
  }

  private row(words: readonly string[], line: number): void {
    const [inputs, outputs] = [this.header.width(".i", line), this.header.width(".o", line)];
    // Blanks may stand inside a cube, so the input part ends where it has its width.
    let [input, next] = ["", 0];
    while (input.length < inputs && next < words.length - 2 && /^[-012xX]+$/.test(words[next])) input += words[next++];
    const [from, to] = words
      .slice(next, next + 2)
      .map((state) => (ANY_STATE.includes(state) ? undefined : unescapedName(state)));
    const output = words.slice(next + 2).join("");
    if (words.length < next + 2 || input.length !== inputs || output.length !== outputs || /[^-012xX]/.test(output)) {
      const form = `${plural(inputs, "input bit")}, a state, the next state and ${plural(outputs, "output bit")}`;
      throw this.source.error(`a row of this table has ${form}`, line, { hint: "a bit is 0, 1 or -" });
    }
    this.rows.push({ input: input.replace(/[2xX]/g, "-"), from, to, output: output.replace(/[2xX]/g, "-"), line });
  }

  private transitions(states: readonly string[]): Transition[] {
    const numbers = new Map(states.map((state, i) => [state, i]));
    const forAll = this.rows.filter((row) => row.from === undefined);
    const [copies, place] = [forAll.length * (states.length - 1), { file: this.source.file }];
    checkLimit("expansion", copies - this.source.text.length, { place });
    checkLimit("gates", this.rows.length + copies, { place });
    const byState = states.map((): Row[] => []);
    const transitions = this.rows.flatMap((row) => {
      const { input, output } = row;
      const to = row.to === undefined ? {} : { to: numbers.get(row.to) };
      return (row.from === undefined ? states : [row.from]).map((state): Transition => {
        const from = numbers.get(state) as number;
        byState[from].push(row);
        return { from, input, ...to, output };
      });
    });
    byState.forEach((rows, state) => this.checkAgreement(states[state], rows));
    return transitions;
  }

  private checkAgreement(state: string, rows: readonly Row[]): void {
    const part = (a: Row, b: Row): boolean => a.to !== undefined && b.to !== undefined && a.to !== b.to;
    const clash = findClash(rows, (a, b) => part(a, b) || !cubesMeet(a.output, b.output));
    if (!clash) return;
    const [first, second] = clash;
    const [here, there] = part(first, second)
      ? [`goes to ${second.to}`, `to ${first.to}`]
      : [`gives ${second.output}`, first.output];
    const input = intersectCubes(first.input, second.input);
    const message = `in state ${state} on ${input || "every cycle"} this row ${here}, and line ${first.line} ${there}`;
    throw this.source.error(message, second.line, { hint: "rows may overlap only where they agree" });
  }
}

export function readKiss(source: Source): CircuitParts {
  const reader = new KissReader(source);
  for (const line of source.lines()) reader.take(line);
  return reader.parts(stemOf(source.file));
}
