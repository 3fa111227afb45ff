// Verilog that simulators and synthesis tools take and Yosys does not, in words that it does.
import { type Edit, replacing } from "./files.js";
import { type Definition, lineOf, nameOf, startsInstance, type Token } from "./outline.js";

/** Cells that stand for a resistor to 0 and to 1 on each bit of their one port. */
export const PULL_CELLS = ["faultlab_pulldown", "faultlab_pullup"];

const RENAMED: ReadonlyMap<string, string> = new Map(
  Object.entries({
    tri: "wire",
    tri0: "wire",
    tri1: "wire",
    uwire: "wire",
    triand: "wand",
    trior: "wor",
    scalared: "",
    vectored: "",
  }),
);
/** The system tasks that Yosys carries out or passes over wherever they stand. */
const KNOWN_TASKS = /^\$(?:readmem[bh]|display[bho]?|write[bho]?|strobe|monitor|dump(?:file|vars|on|off|all))$/;
const BEFORE_STATEMENT = /^(?:;|\)|:|begin|end|else|endcase|initial|\d+)$/;
const OPENS = /^(?:[([{]|begin|fork|case[xz]?)$/;
const CLOSES = /^(?:[)\]}]|end|join(?:_any|_none)?|endcase)$/;

/** The index of what closes the bracket or block that opens at `i`. */
export function closerOf(tokens: readonly Token[], i: number): number {
  for (let depth = 0; i < tokens.length - 1; i++) {
    depth += Number(OPENS.test(tokens[i].text)) - Number(CLOSES.test(tokens[i].text));
    if (depth === 0) break;
  }
  return i;
}

/** The index of the last token of the statement that starts at `i`. */
function statementEnd(tokens: readonly Token[], i: number): number {
  for (; i < tokens.length - 1; i++) {
    const isBlock = /^[a-z]/.test(tokens[i].text) && OPENS.test(tokens[i].text);
    i = closerOf(tokens, i);
    if (isBlock && tokens[i + 1]?.text === ":") i += 2;
    if ((isBlock || tokens[i]?.text === ";") && tokens[i + 1]?.text !== "else") return i;
  }
  return i - 1;
}

/** The names that a declaration declares, from the token after its type. */
export function declaredNames(tokens: readonly Token[], i: number): { names: Token[]; end: number } {
  const names: Token[] = [];
  let [last, inValue]: [Token | undefined, boolean] = [undefined, false];
  for (; i < tokens.length - 1; i = closerOf(tokens, i) + 1) {
    const { text } = tokens[i];
    if (/^(?:input|output|inout)$/.test(text)) break;
    if (/^[A-Za-z_\\]/.test(text)) last = tokens[i];
    if (!/^[,;=)]$/.test(text)) continue;
    if (last && !inValue) names.push(last);
    [last, inValue] = [undefined, text === "="];
    if (text === ";" || text === ")") break;
  }
  return { names, end: i };
}

class Rewriter {
  readonly edits: Edit[] = [];
  /** Where the process, task or function that the current token is in ends. */
  private procedureEnd: number = -1;
  private inInitial: boolean = false;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly primitives: ReadonlySet<string>,
  ) {
    for (let i = 2; i < tokens.length - 1; i++) i = this.rewrite(i) ?? i;
  }

  /** Gives the index of the last token that it dealt with, if that is a later one. */
  private rewrite(i: number): number | undefined {
    const { tokens } = this;
    const [before, { text }, next] = [tokens[i - 1].text, tokens[i], tokens[i + 1].text];
    if (RENAMED.has(text)) this.edits.push(replacing(tokens[i], RENAMED.get(text) as string));
    if (text === "tri0" || text === "tri1") this.pullNets(i);
    else if (text === "pullup" || text === "pulldown") return this.pullGate(i);
    else if (text === "(" && /^strong[01]$/.test(next) && /^strong[01]$/.test(tokens[i + 3]?.text))
      return this.drop(i, i + 4);
    else if (this.primitives.has(nameOf(tokens[i])) && startsInstance(tokens, i)) this.nameInstances(i);
    else if (/^(?:always(?:_ff|_comb|_latch)?|initial)$/.test(text)) return this.process(i);
    else if (text === "task" || text === "function") this.procedureEnd = this.indexOf(`end${text}`, i);
    else if (/^(?:assert|assume|cover|restrict)$/.test(text) && next === "property")
      return this.drop(
        before === ":" && i > this.procedureEnd ? i - 2 : i,
        statementEnd(tokens, i),
        "begin end".repeat(Number(i <= this.procedureEnd)),
      );
    else if (text.startsWith("$") && i <= this.procedureEnd) return this.systemTask(i);
    return undefined;
  }

  private process(i: number): number | undefined {
    const { tokens } = this;
    this.procedureEnd = statementEnd(tokens, i + 1);
    this.inInitial = tokens[i].text === "initial";
    if (!this.inInitial) return undefined;
    const body = tokens.slice(i, this.procedureEnd).map(({ text }) => text);
    const warn = (message: string): void =>
      tokens[i].source.remarks.warn(`${message} (${tokens[i].source.file}:${lineOf(tokens[i])})`);
    if (body.some((text) => /^(?:forever|wait|fork|@|force)$/.test(text))) {
      warn("an initial block that waits is for simulation, and is left out");
      return this.drop(i, this.procedureEnd);
    }
    if (body.includes("#") && body.includes("=", body.indexOf("#")))
      warn("delays in an initial block are passed over, so its last values are those at power-up");
    return undefined;
  }

  private systemTask(i: number): number | undefined {
    const { tokens } = this;
    const end = tokens[i + 1].text === "(" ? closerOf(tokens, i + 1) + 1 : i + 1;
    const before = tokens[i - 2].text === ":" && tokens[i - 3].text === "begin" ? "begin" : tokens[i - 1].text;
    const isStatement =
      tokens[end]?.text === ";" &&
      BEFORE_STATEMENT.test(before) &&
      !/^\$(?:un)?signed|^\$clog2|^\$bits/.test(tokens[i].text);
    if (!isStatement || KNOWN_TASKS.test(tokens[i].text)) return undefined;
    // A check of the parameters that ends the simulation at once also ends the elaboration.
    const stops =
      this.inInitial &&
      /^\$(?:finish|stop|fatal)$/.test(tokens[i].text) &&
      !tokens
        .slice(0, i)
        .findLast(({ text }) => text === "#" || text === "initial")
        ?.text.startsWith("#");
    return this.drop(i, end, stops ? "$finish;" : "begin end");
  }

  private pullNets(i: number): void {
    const { names, end } = declaredNames(this.tokens, i + 1);
    const cell = PULL_CELLS[Number(this.tokens[i].text === "tri1")];
    const pulls = names.map(({ text }, k) => ` ${cell} faultlab_pull${i}_${k} (${text} );`);
    this.insertAfter(this.indexOf(";", end), pulls.join(""));
  }

  private pullGate(i: number): number | undefined {
    const { tokens } = this;
    this.edits.push(replacing(tokens[i], PULL_CELLS[Number(tokens[i].text === "pullup")]));
    const hasStrength = /^(?:weak|pull|strong|supply)[01]$/.test(tokens[i + 2]?.text);
    const last = hasStrength ? this.drop(i + 1, closerOf(tokens, i + 1)) : i;
    this.nameInstances(last);
    return last;
  }

  /** Yosys wants a name for each instance, and would take a delay for a parameter. */
  private nameInstances(i: number): void {
    const { tokens } = this;
    if (tokens[i + 1].text === "#") i = this.drop(i + 1, tokens[i + 3]?.text === "." ? i + 4 : closerOf(tokens, i + 2));
    for (let at = i + 1; at < tokens.length && tokens[at].text !== ";"; at = closerOf(tokens, at) + 1) {
      if (tokens[at].text === "(" && (at === i + 1 || tokens[at - 1].text === ","))
        this.edits.push(replacing(tokens[at], ` unnamed${at} (`));
    }
  }

  private indexOf(text: string, from: number): number {
    while (from < this.tokens.length - 1 && this.tokens[from].text !== text) from++;
    return from;
  }

  private insertAfter(i: number, text: string): void {
    this.edits.push(replacing(this.tokens[i], this.tokens[i].text + text));
  }

  private drop(first: number, last: number, instead: string = ""): number {
    this.tokens.slice(first, last + 1).forEach((token, i) => this.edits.push(replacing(token, i === 0 ? instead : "")));
    return last;
  }
}

/** `primitives` are the names of the user-defined ones. */
export function dialectEdits({ tokens }: Definition, primitives: ReadonlySet<string>): Edit[] {
  return new Rewriter(tokens, primitives).edits;
}

const TWO_STATE = /^(?:bit|byte|int|shortint|longint)$/;

/** By module, the variables of SystemVerilog's two-state types, which start at 0. */
export function twoStateVariables(definitions: readonly Definition[]): Map<string, Set<string>> {
  const types = new Set<string>();
  const variablesOf = ({ tokens }: Definition): Set<string> => {
    const variables = new Set<string>();
    let typedefEnd = -1;
    tokens.forEach(({ text }, i) => {
      if (text === "typedef") {
        typedefEnd = statementEnd(tokens, i);
        const words = tokens.slice(i, typedefEnd).map((token) => token.text);
        const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
        if (!has(/^(?:logic|reg|integer)$/) && (has(TWO_STATE) || has(/^enum$/) || types.has(words[1])))
          types.add(words[words.length - 1]);
      }
      const isType = TWO_STATE.test(text) || types.has(text) || (text === "enum" && tokens[i + 1].text === "{");
      // In plain Verilog these words may be names.
      if (isType && i > typedefEnd && /^[A-Za-z_\\[{]/.test(tokens[i + 1]?.text ?? ""))
        for (const name of declaredNames(tokens, i + 1).names) variables.add(nameOf(name));
    });
    return variables;
  };
  const packagesFirst = definitions.toSorted((a, b) => Number(b.kind === "package") - Number(a.kind === "package"));
  return new Map(packagesFirst.map((definition) => [definition.name, variablesOf(definition)]));
}
