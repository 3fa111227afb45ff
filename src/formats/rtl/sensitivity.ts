import type { Place } from "../../support/errors.js";
import { type Definition, lineOf, nameOf } from "./outline.js";
import { closerOf, nextOf, plainStatements, statementEnd } from "./statements.js";

/** The processes without an edge that read one of `nets` and do not wait for it. */
export function incompleteLists({ tokens }: Definition, nets: ReadonlySet<string>): Place[] {
  return tokens.flatMap((token, i) => {
    if (token.text !== "always" || tokens[i + 1]?.text !== "@" || tokens[i + 2]?.text !== "(") return [];
    const body = closerOf(tokens, i + 2) + 1;
    const known = new Set(tokens.slice(i + 3, body).map(nameOf));
    if ([...known].some((word) => /^(?:posedge|negedge|\*|`.*)$/.test(word))) return [];
    const end = statementEnd(tokens, body);
    for (let at = body; at < end; at++) if (tokens[at].text === "for") known.add(nameOf(tokens[at + 2] ?? token));
    for (const start of plainStatements(tokens, body, end)) {
      // What the process assigns, declares or only prints does not count.
      const isTask = tokens[start].text.startsWith("$");
      const last = isTask || tokens[start].text === "{" ? closerOf(tokens, start + Number(isTask)) : start;
      const isDeclaration = /^(?:reg|integer)$/.test(tokens[start].text);
      for (let at = start; at <= (isDeclaration ? nextOf(tokens, ";", start) : last); at++)
        known.add(nameOf(tokens[at]));
    }
    const read = tokens.slice(body, end).map(nameOf);
    return read.some((name) => nets.has(name) && !known.has(name)) ? token.source.place(lineOf(token)) : [];
  });
}
