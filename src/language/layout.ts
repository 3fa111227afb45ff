import { InputError } from "../support/errors.js";
import { checkLimit, LIMITS } from "../support/limits.js";
import { errorAt, placeOf, type Source, type Span } from "./source.js";

/** The script stops inside brackets or triple quotes, or after a comma, so a prompt should ask for another line. */
export class UnfinishedInput extends InputError {}

/** A piece of the script that is matched on its own. */
export interface Fragment extends Span {
  readonly rule: "Statements" | "Items" | "Fields";
  /** Fragments inside this one. */
  readonly inner: readonly Fragment[];
}

export interface Layout {
  /** As long as the source, with blanks for comments and for line breaks that only continue a statement. */
  readonly text: string;
  readonly statements: readonly Fragment[];
}

interface Level {
  readonly start: number;
  readonly rule: Fragment["rule"];
  readonly inner: Fragment[];
  /** How many of `for`, `if`, `else` and `define` at this level may still wait for their block. */
  awaitedBlocks: number;
}

/** The matcher recurses some 150 calls for each bracket, so it is given only this many at a time. */
const LEVELS_PER_FRAGMENT = 16;
const CLOSER: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
const TOKEN = /#[^\r\n]*|"""[^]*?(?:"""|$)|"(?:\\.|[^"\\\r\n])*"|[\p{L}\d_]+|[^\S\r\n]+|[^]/gu;
const BLOCK_WORDS = ["for", "if", "else", "define"];
const GAP = String.raw`(?:\s|#[^\r\n]*(?![^\r\n]))*`;
/** No statement starts with a word and a colon. */
const FIRST_FIELD = new RegExp(String.raw`\{${GAP}(?:[\p{L}\d_]+|"(?:\\.|[^"\\\r\n])*")\s*:`, "uy");
const ELSE_BELOW = new RegExp(String.raw`${GAP}else(?: *\{| +if\b)`, "y");
/** Stands for each character inside triple quotes, so that no line break or quote there is taken for the script's. */
const MASK = "\x02";
const VALUE_MAY_FOLLOW = /^(?:in|and|or|not|where|into|against|as|[^\p{L}\d_")\]}])$/u;

function strayCharacter(token: string): [message: string, hint?: string] | undefined {
  if (token === '"') return ["this text has no closing quote"];
  if (/['‘’“”]/.test(token)) return [`unexpected ${token}`, 'text goes in straight double quotes: "like this"'];
  if (/\p{Cc}/u.test(token)) return [`unexpected control character ${JSON.stringify(token)}`];
  return undefined;
}

/** Finds where statements end, and checks that brackets pair up within the limit on nesting. */
export function layOut(source: Source): Layout {
  const pieces: string[] = [];
  const statements: Fragment[] = [];
  const levels: Level[] = [{ start: 0, rule: "Statements", inner: [], awaitedBlocks: 0 }];
  let previous = { token: "\n", start: 0 };
  let statementStart: number | undefined;
  const standsAt = (pattern: RegExp, at: number): boolean => {
    pattern.lastIndex = at;
    return pattern.test(source.text);
  };
  const endStatement = (): void => {
    const inner = levels[0].inner.splice(0);
    if (statementStart !== undefined)
      statements.push({
        start: statementStart,
        end: previous.start + previous.token.length,
        rule: "Statements",
        inner,
      });
    statementStart = undefined;
  };

  for (const { 0: token, index: start } of source.text.matchAll(TOKEN)) {
    const level = levels[levels.length - 1];
    const span = { start, end: start + token.length };
    if (token[0] === "#" || /^\s/.test(token)) {
      const endsLine =
        /^[\r\n]/.test(token) &&
        level.rule === "Statements" &&
        previous.token !== "," &&
        !(previous.token === "}" && standsAt(ELSE_BELOW, start));
      pieces.push(endsLine ? "\n" : " ".repeat(token.length));
      if (!endsLine) continue;
      if (levels.length === 1) endStatement();
      level.awaitedBlocks = 0;
      previous = { token: "\n", start };
      continue;
    }
    const stray = token.length === 1 && strayCharacter(token);
    if (stray) throw errorAt(source, span, ...stray);
    if (!token.startsWith('"""')) pieces.push(token);
    else if (token.length >= 6 && token.endsWith('"""')) pieces.push(`"""${MASK.repeat(token.length - 6)}"""`);
    else throw new UnfinishedInput('this """ is never closed', { place: placeOf(source, { start, end: start + 3 }) });
    statementStart ??= start;
    if (BLOCK_WORDS.includes(token)) level.awaitedBlocks++;
    if (Object.hasOwn(CLOSER, token)) {
      if (levels.length > LIMITS.nesting.most) checkLimit("nesting", levels.length, { place: placeOf(source, span) });
      const isBlock =
        token === "{" &&
        level.awaitedBlocks > 0 &&
        !VALUE_MAY_FOLLOW.test(previous.token) &&
        !standsAt(FIRST_FIELD, start);
      if (isBlock) level.awaitedBlocks--;
      levels.push({
        start,
        rule: isBlock ? "Statements" : token === "{" ? "Fields" : "Items",
        inner: [],
        awaitedBlocks: 0,
      });
    } else if (/^[)\]}]$/.test(token)) {
      if (levels.length === 1) throw errorAt(source, span, `this ${token} closes nothing`);
      const opener = source.text[level.start];
      if (CLOSER[opener] !== token) {
        const hint = `the ${opener} on line ${placeOf(source, { start: level.start, end: start }).line} is still open`;
        throw errorAt(source, span, `expected ${CLOSER[opener]}, but found ${token}`, hint);
      }
      levels.pop();
      const cut = levels.length % LEVELS_PER_FRAGMENT === 0 && start > level.start + 1;
      const fragments = cut
        ? [{ start: level.start + 1, end: start, rule: level.rule, inner: level.inner }]
        : level.inner;
      for (const fragment of fragments) levels[levels.length - 1].inner.push(fragment);
    }
    previous = { token, start };
  }

  const unfinished =
    levels.length > 1 ? levels[levels.length - 1].start : previous.token === "," ? previous.start : undefined;
  if (unfinished !== undefined) {
    const message =
      levels.length > 1 ? `this ${source.text[unfinished]} is never closed` : "nothing follows this comma";
    throw new UnfinishedInput(message, { place: placeOf(source, { start: unfinished, end: unfinished + 1 }) });
  }
  endStatement();
  return { text: pieces.join(""), statements };
}
