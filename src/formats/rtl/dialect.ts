// Verilog that simulators and synthesis tools take and Yosys does not, in words that it does.
import { after, type Edit, replacing, replacingAll } from "./files.js";
import { gateEdits, instanceNames, pullEdits, strengthEdits } from "./gates.js";
import { type Definition, lineOf, nameOf, startsInstance, type Token } from "./outline.js";
import { aliasEdits } from "./port-aliases.js";
import { choiceAsIf, disableAsFlag, resetsApart, whileAsFor } from "./procedures.js";
import { closerOf, declaredNames, itemsOf, statementEnd, textOf } from "./statements.js";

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
    event: "reg",
    time: "reg [63:0]",
  }),
);
/** The system tasks that Yosys carries out or passes over wherever they stand. */
const KNOWN_TASKS = /^\$(?:readmem[bh]|display[bho]?|write[bho]?|strobe|monitor|dump(?:file|vars|on|off|all))$/;
/** What these give where there are no arguments to the simulator, and no files. */
const ZERO_FUNCTIONS = /^\$(?:test\$plusargs|value\$plusargs|fopen)$/;
const BEFORE_STATEMENT = /^(?:;|\)|:|begin|end|else|endcase|initial|\d+)$/;
/** Blocks that only check or time a design. */
const CHECKS = /^(?:property|sequence|clocking|covergroup|checker)$/;

class Rewriter {
  readonly edits: Edit[][] = [];
  /** Where the process, task or function that the current token is in ends. */
  private procedureEnd: number = -1;
  private inInitial: boolean = false;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly primitives: ReadonlySet<string>,
    private readonly helpers: Set<string>,
  ) {
    for (let i = 2; i < tokens.length - 1; i++)
      i = this.leaveOut(i) ?? (i <= this.procedureEnd ? this.rewriteStatement(i) : this.rewriteItem(i)) ?? i;
  }

  /** This and the like give the index of the last token that they dealt with, if that is a later one. */
  private leaveOut(i: number): number | undefined {
    const { tokens } = this;
    const [before, { text }, next] = [tokens[i - 1].text, tokens[i], tokens[i + 1].text];
    const inProcedure = i <= this.procedureEnd;
    if (RENAMED.has(text) && before !== ".") this.edits.push([replacing(tokens[i], RENAMED.get(text) as string)]);
    else if (text.startsWith("'")) this.sizeLiteral(i);
    else if (text === "specify") return this.specify(i);
    else if (/^(?:assert|assume|cover|restrict)$/.test(text) && /^(?:property|final|\(|#)$/.test(next)) {
      const end = statementEnd(tokens, i);
      // Yosys takes an assertion with no action, and in plain Verilog these words may be names.
      if (next === "(" && !/^(?:else|begin|\$\w+)$/.test(tokens[closerOf(tokens, i + 1) + 1]?.text)) return undefined;
      return this.drop(before === ":" && !inProcedure ? i - 2 : i, end, inProcedure ? "begin end" : "");
    } else if (CHECKS.test(text) && this.indexOf(`end${text}`, i) < tokens.length - 1) {
      const end = this.indexOf(`end${text}`, i);
      return this.drop(/^(?:default|global)$/.test(before) ? i - 1 : i, tokens[end + 1].text === ":" ? end + 2 : end);
    } else if (text === "default" && next === "disable" && !inProcedure) return this.drop(i, statementEnd(tokens, i));
    else if (/^(?:final|timeunit|timeprecision)$/.test(text) && /^(?:begin$|\$|\d)/.test(next))
      return this.drop(i, statementEnd(tokens, i));
    return undefined;
  }

  private rewriteItem(i: number): number | undefined {
    const { tokens, edits } = this;
    const { text } = tokens[i];
    edits.push(gateEdits(tokens, i, this.helpers), strengthEdits(tokens, i));
    if (text === "tri0" || text === "tri1") this.pullNets(i);
    else if (text === ";" && /^(?:;|end(?:case|generate|function|task)?)$/.test(tokens[i - 1].text)) this.drop(i, i);
    else if (text === "pullup" || text === "pulldown")
      edits.push(pullEdits(tokens, i, PULL_CELLS[Number(text === "pullup")]));
    else if (this.primitives.has(nameOf(tokens[i])) && startsInstance(tokens, i)) edits.push(instanceNames(tokens, i));
    else if (/^(?:always(?:_ff|_comb|_latch)?|initial)$/.test(text)) return this.process(i);
    else if (text === "task" || text === "function") this.procedureEnd = this.indexOf(`end${text}`, i);
    return undefined;
  }

  private rewriteStatement(i: number): number | undefined {
    const { tokens, edits } = this;
    const [{ text }, next] = [tokens[i], tokens[i + 1].text];
    if (text === "while") edits.push(whileAsFor(tokens, i));
    else if (text === "begin" && next === ":") edits.push(disableAsFlag(tokens, i));
    else if (text === "-" && next === ">" && tokens[i + 3]?.text === ";") return this.drop(i, i + 3, "begin end");
    else if (text.startsWith("$")) return this.systemTask(i);
    return undefined;
  }

  private process(i: number): number | undefined {
    const { tokens } = this;
    this.procedureEnd = statementEnd(tokens, i + 1);
    this.inInitial = tokens[i].text === "initial";
    if (!this.inInitial) return void this.edits.push(choiceAsIf(tokens, i), resetsApart(tokens, i));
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
    if (!isStatement) return ZERO_FUNCTIONS.test(tokens[i].text) ? this.drop(i, end - 1, "0") : undefined;
    if (KNOWN_TASKS.test(tokens[i].text)) return undefined;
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

  /** Yosys would repeat the top bit of `'hffffffff` where it is widened, and not that of `'sh80000000`. */
  private sizeLiteral(i: number): void {
    const { tokens } = this;
    const [, base, digits] = /^'s?([bodh])\s*([\da-f_]+)$/.exec(tokens[i].text.toLowerCase()) ?? [];
    const value = digits && parseInt(digits.replaceAll("_", ""), { b: 2, o: 8, d: 10, h: 16 }[base]);
    // A macro may be its size.
    if (value && value >= 2 ** 31 && value < 2 ** 32 && !tokens[i - 1].text.startsWith("`"))
      this.edits.push([replacing(tokens[i], ` 32${tokens[i].text}`)]);
  }

  /** Of a `specify` block there remain the delayed copies of signals that its timing checks drive. */
  private specify(i: number): number {
    const { tokens } = this;
    const end = this.indexOf("endspecify", i);
    const copies = new Map<string, string>();
    for (let at = i; at < end; at++) {
      if (!/^\$(?:setuphold|recrem)$/.test(tokens[at].text)) continue;
      const items = itemsOf(tokens, at + 1).map(([first, last]) => textOf(tokens, first, last));
      for (const side of [0, 1])
        if (items[7 + side]) copies.set(items[7 + side].trim(), items[side].replace(/^(?:pos|neg)edge|&&&.*/g, ""));
    }
    return this.drop(i, end, Array.from(copies, ([copy, signal]) => `assign ${copy} = ${signal};`).join(" "));
  }

  private pullNets(i: number): void {
    const { tokens } = this;
    const { names, end } = declaredNames(tokens, i + 1);
    const cell = PULL_CELLS[Number(tokens[i].text === "tri1")];
    const pulls = names.map(({ text, at }) => `${cell} faultlab_pull${at} (${text} );`);
    this.edits.push([after(tokens[this.indexOf(";", end)], pulls.join(" "))]);
  }

  private indexOf(text: string, from: number): number {
    while (from < this.tokens.length - 1 && this.tokens[from].text !== text) from++;
    return from;
  }

  private drop(first: number, last: number, instead?: string): number {
    this.edits.push(replacingAll(this.tokens, first, last, instead));
    return last;
  }
}

/** `primitives` are the names of the user-defined ones. The modules that the edits need are added to `helpers`. */
export function dialectEdits({ tokens }: Definition, primitives: ReadonlySet<string>, helpers: Set<string>): Edit[] {
  return [...aliasEdits(tokens), ...new Rewriter(tokens, primitives, helpers).edits.flat()];
}
