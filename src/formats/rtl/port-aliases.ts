// Ports that are expressions, as in `module m(.d({high, low}), y)`, become ports of their own, joined to those nets.
import { before, type Edit, replacing, replacingAll } from "./files.js";
import { lineOf, nameOf, type Token } from "./outline.js";
import { closerOf, declaredNames, DIRECTION, IDENTIFIER, itemsOf, nextOf, portListOf, textOf } from "./statements.js";

interface Alias {
  readonly first: number;
  readonly last: number;
  readonly port: string;
  readonly expression: string;
  /** As an expression. */
  readonly width: string;
  readonly nets: readonly string[];
}

function aliasAt(tokens: readonly Token[], [first, last]: [number, number], place: number): Alias {
  const isNamed = tokens[first].text === ".";
  const [start, end] = isNamed ? [first + 3, last - 1] : [first, last];
  const [nets, widths]: string[][] = [[], []];
  for (let at = start; at <= end; at++) {
    if (!IDENTIFIER.test(tokens[at].text)) continue;
    nets.push(nameOf(tokens[at]));
    const close = tokens[at + 1].text === "[" ? closerOf(tokens, at + 1) : at;
    const colon = nextOf(tokens, ":", at + 2);
    const [left, right] = [textOf(tokens, at + 2, colon - 1), textOf(tokens, colon + 1, close - 1)];
    const span = `((${left}) > (${right}) ? (${left}) - (${right}) : (${right}) - (${left}))`;
    widths.push(close === at ? `$bits(${tokens[at].text} )` : colon < close ? `${span} + 1` : "1");
    at = close;
  }
  const port = isNamed ? nameOf(tokens[first + 1]) : start === end ? nets[0] : `port${place + 1}`;
  return { first, last, port, nets, width: widths.join(" + "), expression: textOf(tokens, start, end) };
}

export function aliasEdits(tokens: readonly Token[]): Edit[] {
  const list = portListOf(tokens);
  if (list === undefined) return [];
  const items = itemsOf(tokens, list);
  const isExpression = ([first, last]: [number, number]): boolean =>
    /^[.{]$/.test(tokens[first].text) || (tokens[first + 1]?.text === "[" && tokens[last].text === "]");
  if (items.some(([first]) => DIRECTION.test(tokens[first].text)) || !items.some(isExpression)) return [];
  const all = items.flatMap((item, place) => (isExpression(item) ? aliasAt(tokens, item, place) : []));
  const aliases = all.filter(({ port, expression }) => expression.replace(/^\\/, "").trim() !== port);
  const inner = new Set(aliases.flatMap(({ nets }) => nets));
  const edits = all.flatMap(({ first, last, port }) => replacingAll(tokens, first, last, `\\${port} `));

  const directions = new Map<string, string>();
  for (let at = closerOf(tokens, list); at < tokens.length - 1; at++) {
    const { text } = tokens[at];
    while (/^(?:task|function)$/.test(text) && at < tokens.length - 1 && tokens[at].text !== `end${text}`) at++;
    const names = DIRECTION.test(text) ? declaredNames(tokens, at + 1).names : [];
    if (!names.some((name) => inner.has(nameOf(name)))) continue;
    for (const name of names) directions.set(nameOf(name), text);
    // The declaration stays as one of nets, and is repeated for the names that are still ports.
    const type = textOf(tokens, at + 1, tokens.indexOf(names[0], at) - 1);
    const ports = names.filter((name) => !inner.has(nameOf(name))).map((name) => `${text} ${type} ${name.text} ;`);
    const end = nextOf(tokens, ";", at);
    const nets = names.filter((name) => inner.has(nameOf(name))).map((name) => `${name.text} `);
    const net = `${/^(?:reg|wire|logic|integer)\b/.test(type) ? "" : "wire"} ${type} ${nets.join(", ")};`;
    edits.push(...replacingAll(tokens, at, end - 1), replacing(tokens[end], [net, ...ports].join(" ")));
  }

  const joins = aliases.map(({ first, port, expression, width, nets }) => {
    const kinds = [...new Set(nets.map((net) => directions.get(net)))];
    if (kinds.length !== 1 || kinds[0] === undefined || kinds[0] === "inout" || inner.has(port))
      throw tokens[first].source.error(`the port ${port} is an expression that is not read`, lineOf(tokens[first]), {
        hint: "it may join inputs or outputs of other names than its own; else declare a plain port",
      });
    const assignment = kinds[0] === "input" ? `${expression} = \\${port} ` : `\\${port} = ${expression}`;
    return `${kinds[0]} wire [${width} - 1:0] \\${port} ; assign ${assignment};`;
  });
  return [...edits, before(tokens[tokens.length - 1], joins.join(" "))];
}
