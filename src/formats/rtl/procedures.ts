// Statements that synthesis tools take, in the forms that Yosys can unroll. Each gives no edits where it does not fit.
import { after, before, type Edit, replacing, replacingAll } from "./files.js";
import type { Token } from "./outline.js";
import { closerOf, IDENTIFIER, nextOf, plainStatements, statementEnd, textOf } from "./statements.js";

const DECLARATION = /^(?:reg|integer|logic|bit|int|parameter|localparam|automatic)$/;

const assigns = (tokens: readonly Token[], i: number, name: string): boolean =>
  tokens[i].text === name && tokens[i + 1].text === "=";

/** `i = 0; while (i < 8) begin ...; i = i + 1; end`, at its `while`. */
export function whileAsFor(tokens: readonly Token[], i: number): Edit[] {
  const body = closerOf(tokens, i + 1) + 1;
  if (tokens[body]?.text !== "begin") return [];
  const end = closerOf(tokens, body);
  const statements = plainStatements(tokens, body, end);
  const step = statements.pop() ?? body;
  const counter = tokens[step].text;
  const isLast = nextOf(tokens, ";", step) === end - 1 && /^(?:;|end|endcase)$/.test(tokens[step - 1].text);
  if (!isLast || !assigns(tokens, step, counter) || statements.some((at) => assigns(tokens, at, counter))) return [];
  let start = i - 1;
  while (start > 0 && !assigns(tokens, start, counter) && !/^(?:begin|end\w*|if|else|for)$/.test(tokens[start].text))
    start--;
  const value = tokens.slice(start + 2, nextOf(tokens, ";", start));
  const isSet = (name: string): boolean => tokens.slice(start, i).some((_, k) => assigns(tokens, start + k, name));
  if (!assigns(tokens, start, counter) || !/^(?:;|begin)$/.test(tokens[start - 1].text)) return [];
  if (value.some(({ text }) => isSet(text))) return [];
  return [
    replacing(tokens[i], "for"),
    after(tokens[i + 1], textOf(tokens, start, start + 2 + value.length)),
    before(tokens[body - 1], `; ${textOf(tokens, step, end - 2)}`),
    ...replacingAll(tokens, step, end - 1),
  ];
}

/** Whether a variable that counts a loop between `first` and `last` is read elsewhere, with no loop of its own. */
function leaksCounter(tokens: readonly Token[], first: number, last: number): boolean {
  const counterOf = (at: number): string | undefined => (tokens[at].text === "for" ? tokens[at + 2]?.text : undefined);
  const counters = new Set(tokens.slice(first, last).flatMap((_, k) => counterOf(first + k) ?? []));
  for (let at = 0; at < tokens.length; at++) {
    if (at === first) at = last;
    else if (counters.has(counterOf(at) ?? "") || DECLARATION.test(tokens[at].text)) at = statementEnd(tokens, at);
    else if (counters.has(tokens[at].text)) return true;
  }
  return false;
}

/** A block that a `disable` inside it leaves, at its `begin`: a flag makes the rest of the block do nothing. */
export function disableAsFlag(tokens: readonly Token[], i: number): Edit[] {
  const end = closerOf(tokens, i);
  const leaves = (at: number): boolean => tokens[at].text === "disable" && tokens[at + 1].text === tokens[i + 2].text;
  const all = plainStatements(tokens, i, end);
  if (!all.some(leaves) || leaksCounter(tokens, i, end)) return [];
  const flag = `faultlab_left${tokens[i].at}`;
  let start = i + 3;
  while (start < end && DECLARATION.test(tokens[start].text)) start = nextOf(tokens, ";", start) + 1;
  const statements = all.filter((at) => !DECLARATION.test(tokens[at].text));
  return [
    before(tokens[start], `reg ${flag}; ${flag} = 0;`),
    ...statements.flatMap((at) =>
      leaves(at) ? replacingAll(tokens, at, at + 1, `${flag} = 1`) : before(tokens[at], `if (${flag}) begin end else`),
    ),
  ];
}

/** The signals on whose edges the process at `i` waits, where its body starts, and its first statement. */
function headOf(tokens: readonly Token[], i: number): { edges: string[]; body: number; start: number } {
  const body = tokens[i + 1].text === "@" ? closerOf(tokens, i + 2) + 1 : i;
  const edges = tokens.slice(i, body).filter((_, k) => /^(?:pos|neg)edge$/.test(tokens[i + k - 1].text));
  const start = tokens[body]?.text !== "begin" ? body : body + (tokens[body + 1]?.text === ":" ? 3 : 1);
  return { edges: edges.map(({ text }) => text), body, start };
}

/** `always @(posedge clk or posedge rst) q <= rst ? 0 : d;`, at its `always`. Yosys finds a reset only in an `if`. */
export function choiceAsIf(tokens: readonly Token[], i: number): Edit[] {
  const { edges, body, start } = headOf(tokens, i);
  if (edges.length < 2 || start >= tokens.length) return [];
  const [end, arrow, question] = [";", "<", "?"].map((text) => nextOf(tokens, text, start));
  if (question > end || arrow > question || (start > body && tokens[end + 1]?.text !== "end")) return [];
  const condition = tokens.slice(arrow + 2, question).filter(({ text }) => IDENTIFIER.test(text));
  const colon = nextOf(tokens, ":", question);
  if (tokens[start].text === "if" || condition.length !== 1 || nextOf(tokens, "?", question + 1) < colon) return [];
  if (!edges.includes(condition[0].text)) return [];
  const target = textOf(tokens, start, arrow + 1);
  return [
    ...replacingAll(tokens, start, arrow + 1, "if ("),
    replacing(tokens[question], `) ${target}`),
    replacing(tokens[colon], `; else ${target}`),
  ];
}

/** The operands of `a || b || c`, or else of `a | b | c`, between `first` and `last`. */
function alternativesOf(tokens: readonly Token[], first: number, last: number): string[] {
  let outer = "";
  const places: number[] = [];
  for (let at = first; at <= last; at = closerOf(tokens, at) + 1) {
    places.push(at);
    outer += /^[|&?]$/.test(tokens[at].text) ? tokens[at].text : "a";
  }
  const separator = outer.includes("||") ? /\|\|/g : /(?<=a)\|/g;
  if (outer.includes("?") || (!outer.includes("||") && outer.includes("&&"))) return [];
  const cuts = [...outer.matchAll(separator)].flatMap(({ 0: bars, index }) => [
    places[index] - 1,
    places[index + bars.length],
  ]);
  const bounds = [first, ...cuts, last];
  return bounds.flatMap((bound, k) => (k % 2 === 0 ? textOf(tokens, bound, bounds[k + 1]) : []));
}

/** `if (rst || clear)` in a process with several edges, at its `always`. Yosys wants a branch for each, edges first. */
export function resetsApart(tokens: readonly Token[], i: number): Edit[] {
  const { edges, start } = headOf(tokens, i);
  if (edges.length < 2 || tokens[start]?.text !== "if") return [];
  const close = closerOf(tokens, start + 1);
  const isEdge = (term: string): boolean => edges.some((edge) => term.split(/[^\w$\\]/).includes(edge));
  const terms = alternativesOf(tokens, start + 2, close - 1).sort((a, b) => Number(isEdge(b)) - Number(isEdge(a)));
  const isBlock = tokens[close + 1]?.text === "begin";
  if (
    terms.length < 2 ||
    (isBlock ? tokens[close + 2]?.text === ":" : /^(?:if|for|case)/.test(tokens[close + 1]?.text))
  )
    return [];
  const branch = textOf(tokens, close + 1, isBlock ? closerOf(tokens, close + 1) : nextOf(tokens, ";", close + 1));
  return replacingAll(tokens, start + 2, close - 1, terms.join(`) ${branch} else if (`));
}
