// Liberty's syntax: groups that hold attributes and other groups.
import { quoted, type Source } from "../../source.js";

export interface Group {
  readonly kind: string;
  readonly names: readonly string[];
  readonly line: number;
  /** The values of `name (a, b)` are joined by blanks. */
  readonly attributes: Map<string, string>;
  readonly groups: Group[];
}

/** The rest is about timing and power, and is most of a library. */
const KEPT = /^(?:library|cell|type|(?:pg_)?pin|bus|bundle|(?:ff|latch)(?:_bank)?|statetable)$/;
const TOKENS =
  /\\[ \t]*\n|\n|\/\*[^]*?(?:\*\/|$)|\/\/.*|"[^"\\]*(?:\\[^][^"\\]*)*"?|[(){}:;,]|(?:[^\s(){}:;,"\\/]|\/(?![/*]))+/g;
const OPERATOR = /^[-+|&*^!]|[-+|&*^!]$/;

interface Token {
  readonly text: string;
  readonly line: number;
  readonly startsLine: boolean;
}

function* tokensOf(source: Source): Generator<Token, undefined> {
  let [line, startsLine] = [1, true];
  for (const [text] of source.text.matchAll(TOKENS)) {
    if (text === "\n") startsLine = true;
    else if (!/^(?:\\|\/[/*])/.test(text)) {
      yield { text, line, startsLine };
      startsLine = false;
    }
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) line++;
  }
}

const unquoted = (text: string): string =>
  text.startsWith('"') ? text.replace(/^"|"$|\\[ \t]*\n/g, "").replaceAll('\\"', '"') : text;

class GroupReader {
  private readonly tokens: Iterator<Token, undefined>;
  /** The current token and the one after it. */
  private token?: Token;
  private ahead?: Token;

  constructor(private readonly source: Source) {
    this.tokens = tokensOf(source);
    this.next();
    this.next();
  }

  /** A statement is `name : value ;`, `name (values) ;` or `name (values) { statements }`. The `;` is often left out. */
  file(): Group {
    const open: Group[] = [{ kind: "file", names: [], line: 1, attributes: new Map(), groups: [] }];
    while (this.token) {
      const current = open[open.length - 1];
      const { text, line } = this.token;
      this.next();
      if (text === "}") {
        if (open.length === 1) throw this.source.error("this } closes nothing", line, { word: "}" });
        open.pop();
      } else if (text === ";") continue;
      else if (this.accept(":")) current.attributes.set(unquoted(text), this.value());
      else if (this.accept("(")) {
        const names = this.values();
        if (!this.accept("{")) current.attributes.set(text, names.join(" "));
        else {
          open.push({ kind: text, names, line, attributes: new Map(), groups: [] });
          if (KEPT.test(text)) current.groups.push(open[open.length - 1]);
        }
      }
    }
    const last = open[open.length - 1];
    if (open.length > 1) throw this.source.error(`the file ends inside ${quoted(last.kind)}`, last.line);
    return last;
  }

  private next(): string {
    const text = this.token?.text ?? "";
    [this.token, this.ahead] = [this.ahead, this.tokens.next().value];
    return text;
  }

  private accept(text: string): boolean {
    return this.token?.text === text && this.next() === text;
  }

  /** A value without quotes may be a whole expression. It ends at `;`, or where the next statement begins. */
  private value(): string {
    const words = [this.next()];
    let depth = words[0] === "(" ? 1 : 0;
    for (let token = this.token; token && !/^[;{}]$/.test(token.text); token = this.token) {
      const goesOn = depth > 0 || OPERATOR.test(token.text) || /[-+|&*^!]$/.test(words[words.length - 1]);
      const startsGroup =
        this.ahead?.text === "(" && (token.startsLine || KEPT.test(token.text) || token.text === "timing");
      if (this.ahead?.text === ":" || (startsGroup && !goesOn)) break;
      depth += token.text === "(" ? 1 : token.text === ")" ? -1 : 0;
      words.push(this.next());
    }
    return words.length === 1 ? unquoted(words[0]) : words.join(" ");
  }

  private values(): string[] {
    const values: string[] = [];
    for (let joins = false; this.token && !this.accept(")");) {
      const text = this.next();
      // A range of a bus need not be in quotes.
      if (text === ":" || joins) values.push((values.pop() ?? "") + text);
      else if (text !== ",") values.push(unquoted(text));
      joins = text === ":";
    }
    return values;
  }
}

export const parseGroups = (source: Source): Group => new GroupReader(source).file();
