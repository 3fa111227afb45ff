import { InputError, type Place } from "../../support/errors.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { quoted, type Source } from "../source.js";

/** Verilog that is more than gates and flip-flops. Yosys takes over, and also has the last word on syntax errors. */
export class NotGateLevel extends InputError {}

const SKIPPED = /\s+|\/\/.*|\/\*[^]*?\*\/|\(\*(?!\s*\))[^]*?\*\)/y;
const TOKEN =
  /[A-Za-z_$`][\w$]*|\\\S+|(?:\d[\d_]*\s*)?'s?[bodh]\s*[\w?]+|\d[\d_]*(?:\.\d+)?|"(?:\\.|[^"\\\n])*"|[=!]==?|<[=<]|>>|\*\*|&&|\|\||~[&|^]|\^~|\/\*|\(\*(?!\s*\))|[^]/iy;
const REST_OF_LINE = /(?:\\\n|.)*/y;
/** A comment that turns synthesis off or on: how it opens, and which. */
export const TRANSLATE =
  /^(\/[/*])[ \t]*(?:synopsys|synthesis|pragma|xilinx|cadence|altera)[ \t]+(?:translate|synthesis)[_ ](on|off)\b/;
const LINE_DIRECTIVE = /^`(?:timescale|default_\w+|line|pragma|unconnected_drive|(?:begin|end)_keywords)$/;
const BARE_DIRECTIVE =
  /^`(?:resetall|nounconnected_drive|(?:no)?suppress_faults|(?:en|dis)able_portfaults|delay_mode_\w+)$/;

/** The text of each macro; nothing for one with arguments. They last from one file of a design to the next. */
export type Macros = Map<string, string | undefined>;

/** The file, a macro's text or an included file. */
interface Frame {
  readonly text: string;
  readonly source: Source;
  at: number;
}

export interface Recorded {
  readonly token: string;
  readonly line: number;
}

/** The tokens of a file after preprocessing. An escaped name keeps its backslash. The end is the empty token. */
export class Tokens {
  token: string = "";
  /** In the file itself: what a macro or an included file gives counts as on the line that asks for it. */
  line: number = 1;
  /** Between `celldefine and `endcelldefine. */
  inCell: boolean = false;
  /** The attributes before the current token. */
  attributes: string = "";
  inModule: boolean = false;
  /** While it is set, each token that is passed goes here, so that a cell can be read again under other parameters. */
  recording?: Recorded[];
  private readonly macros: Macros = new Map();
  private readonly replayed?: Iterator<Recorded, undefined>;
  private inDefparam: boolean = false;
  private readonly frames: Frame[];
  /** For each open `ifdef: whether this branch counts, and whether none after it can. */
  private readonly branches: { active: boolean; settled: boolean }[] = [];
  private translating: boolean = true;
  private nextNewline: number;
  private brackets: number = 0;
  private spent: number = 0;
  private expansions: number = 0;
  private expandedLength: number = 0;

  /** Reads `source` under these macros, or replays some of its tokens. */
  constructor(
    readonly source: Source,
    from: Macros | readonly Recorded[],
  ) {
    if (from instanceof Map) this.macros = from;
    else this.replayed = from.values();
    if (!this.macros.has("SYNTHESIS")) this.macros.set("SYNTHESIS", "1");
    this.frames = [{ text: source.text, source, at: 0 }];
    this.nextNewline = source.text.indexOf("\n");
    this.next();
  }

  /** Gives the current token and moves on. */
  next(): string {
    const current = this.token;
    if (current === "(" || current === "{" || current === "[") this.checkNesting(++this.brackets);
    else if (current === ")" || current === "}" || current === "]") this.brackets--;
    else if (current === ";") this.inDefparam = false;
    this.recording?.push({ token: current, line: this.line });
    if (this.replayed) {
      ({ token: this.token, line: this.line } = this.replayed.next().value ?? { token: "", line: this.line });
      return current;
    }
    this.attributes = "";
    for (;;) {
      this.token = this.raw();
      if (this.token.startsWith("`") && this.directive(this.token)) continue;
      // Quartus hides the truth tables of its cells from synthesis.
      if (!this.translating && this.inModule && this.token === "defparam") this.inDefparam = true;
      if (this.token === "" || this.active) return current;
    }
  }

  /** A method, since a comparison with `token` would make the type checker believe that it stays so. */
  at(token: string): boolean {
    return this.token === token;
  }

  accept(token: string): boolean {
    return this.token === token && this.next() === token;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected();
  }

  get atName(): boolean {
    return /^[A-Za-z_\\]/.test(this.token);
  }

  name(): string {
    if (!this.atName) throw this.unexpected();
    const name = this.next();
    return name.startsWith("\\") ? name.slice(1) : name;
  }

  /** Items with commas between them. */
  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.accept(",")) items.push(item());
    return items;
  }

  /** Passes over everything up to and with `end`, and gives it. */
  through(end: string): string[] {
    const passed: string[] = [];
    while (!this.accept(end)) {
      if (this.token === "" || this.token === "endmodule") throw this.unexpected();
      passed.push(this.next());
    }
    return passed;
  }

  /** Passes over everything before the first of `ends` that is outside brackets, and gives it. */
  until(...ends: string[]): Recorded[] {
    const passed: Recorded[] = [];
    for (const depth = this.brackets; this.brackets > depth || !ends.includes(this.token); this.next()) {
      if (this.token === "" || this.token === "endmodule" || this.brackets < depth) throw this.unexpected();
      passed.push({ token: this.token, line: this.line });
    }
    return passed;
  }

  /** Passes over a delay such as `#1` or `#(1:2:3, 4)`, if one stands here. */
  skipDelay(): void {
    if (!this.accept("#")) return;
    if (this.accept("(")) {
      this.until(")");
      this.next();
    } else if (/^[\w']/.test(this.token)) this.next();
  }

  /** Counts the bits of buses, constants and operations on them, which a few characters can ask for without end. */
  spend(bits: number): void {
    this.spent += bits;
    const beyond = this.spent - (this.replayed ? 0 : this.source.text.length + this.expandedLength);
    if (beyond > LIMITS.expansion.most) checkLimit("expansion", beyond, { place: this.source.place(this.line) });
  }

  unexpected(what: string = quoted(this.token)): InputError {
    if (this.token === "")
      return this.source.error("the file ends inside a module", this.line, { hint: "endmodule is missing" });
    return new NotGateLevel(`${what} is not gate-level Verilog`, { place: this.source.place(this.line, this.token) });
  }

  private get active(): boolean {
    return (this.translating || this.inDefparam) && (this.branches.at(-1)?.active ?? true);
  }

  private match(pattern: RegExp): string | undefined {
    const frame = this.frames[this.frames.length - 1];
    pattern.lastIndex = frame.at;
    return pattern.test(frame.text) ? frame.text.slice(frame.at, (frame.at = pattern.lastIndex)) : undefined;
  }

  private raw(): string {
    for (;;) {
      const frame = this.frames[this.frames.length - 1];
      // Half of a netlist's tokens are punctuation, which needs no pattern.
      if (frame.text[frame.at] === " ") frame.at++;
      const mark = frame.text[frame.at];
      if (mark === "," || mark === ")" || mark === ";" || (mark === "(" && frame.text[frame.at + 1] !== "*")) {
        frame.at++;
        return mark;
      }
      for (let skipped = this.match(SKIPPED); skipped !== undefined; skipped = this.match(SKIPPED)) {
        const pragma = skipped.startsWith("/") && TRANSLATE.exec(skipped);
        if (pragma) this.translating = pragma[2] === "on";
        else if (skipped.startsWith("(")) this.attributes += skipped;
      }
      const file = this.frames[0];
      for (
        ;
        this.nextNewline >= 0 && this.nextNewline < file.at && this.nextNewline + 1 < file.text.length;
        this.line++
      )
        this.nextNewline = file.text.indexOf("\n", this.nextNewline + 1);
      const token = this.match(TOKEN);
      if (token === "/*" || token === "(*")
        throw this.source.error(`this ${token} is never closed`, this.line, { word: token });
      if (token !== undefined || this.frames.length === 1) return token ?? "";
      this.frames.pop();
    }
  }

  /** False for one that is left to Yosys, such as a macro with arguments. */
  private directive(word: string): boolean {
    if (this.branch(word) || !this.active || BARE_DIRECTIVE.test(word)) return true;
    if (word.endsWith("celldefine")) this.inCell = word === "`celldefine";
    else if (LINE_DIRECTIVE.test(word)) {
      if (/^\s*protect\s+begin_protected/.test(this.match(/.*/y) ?? ""))
        throw this.source.error("this part of the file is encrypted", this.line, { word });
    } else if (word === "`undef") this.macros.delete(this.raw());
    else if (word === "`define") {
      const [name, body = ""] = [this.raw(), this.match(REST_OF_LINE)];
      this.macros.set(name, body.startsWith("(") ? undefined : body.replaceAll("\\\n", "\n"));
    } else if (word === "`include") {
      const included = this.frames[this.frames.length - 1].source.include(this.raw().replaceAll('"', ""));
      if (!included) throw this.source.error("cannot find the file that this includes", this.line);
      this.expand(included.text, included);
    } else {
      const body = this.macros.get(word.slice(1));
      if (body === undefined) return false;
      this.expand(body, this.frames[this.frames.length - 1].source);
    }
    return true;
  }

  private branch(word: string): boolean {
    if (word === "`ifdef" || word === "`ifndef")
      this.branches.push({ active: false, settled: !(this.branches.at(-1)?.active ?? true) });
    else if (word !== "`elsif" && word !== "`else" && word !== "`endif") return false;
    const branch = this.branches.at(-1);
    if (!branch) throw this.source.error(`${word} has no \`ifdef`, this.line, { word });
    if (word === "`endif") {
      this.branches.pop();
      return true;
    }
    const holds = word === "`else" || this.macros.has(this.raw()) !== (word === "`ifndef");
    branch.active = holds && !branch.settled;
    branch.settled ||= holds;
    return true;
  }

  private checkNesting(depth: number): void {
    if (depth > LIMITS.nesting.most) checkLimit("nesting", depth, { place: this.source.place(this.line) });
  }

  private expand(text: string, source: Source): void {
    this.checkNesting(this.frames.push({ text, source, at: 0 }));
    this.expandedLength += text.length;
    const place = (): Place => this.source.place(this.line);
    if (++this.expansions > LIMITS.macroUses.most) checkLimit("macroUses", this.expansions, { place: place() });
    if (this.expandedLength > LIMITS.fileBytes.most) checkLimit("fileBytes", this.expandedLength, { place: place() });
  }
}
