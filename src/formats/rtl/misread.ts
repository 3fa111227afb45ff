// What Yosys's own reader takes without an error, and makes into another circuit than the source means.
import type { SourceFiles } from "./files.js";
import { lineOf, nameOf, startsInstance, type Token } from "./outline.js";
import type { Selection } from "./select.js";
import { closerOf, portListOf } from "./statements.js";

export interface Misreading {
  /** Such as "the name u1.n". */
  readonly what: string;
  readonly token: Token;
}

const IMPLICIT = /^(.*)Warning: Identifier `\\?([^']*(?:\.|::)[^']*)' is implicitly declared/gm;

/** Yosys connects an interface only by name, and only inside the design. */
function looseInterface({ used, top }: Selection): Misreading | undefined {
  const isInterface = ({ text }: Token): boolean => text === "interface" || used.get(text)?.kind === "interface";
  const interfacePort = (name: string): Token | undefined => {
    const tokens = used.get(name)?.tokens ?? [];
    const list = portListOf(tokens);
    return list === undefined ? undefined : tokens.slice(list, closerOf(tokens, list)).find(isInterface);
  };
  const byPosition = (tokens: readonly Token[]): Token | undefined =>
    tokens.find((token, i) => {
      if (i < 2 || !used.has(nameOf(token)) || !startsInstance(tokens, i) || !interfacePort(nameOf(token)))
        return false;
      const name = tokens[i + 1].text === "#" ? closerOf(tokens, i + 2) + 1 : i + 1;
      return tokens[name + 2]?.text !== "." || tokens[name + 3]?.text === "*";
    });
  const token = interfacePort(top.name) ?? [...used.values()].map(({ tokens }) => byPosition(tokens)).find(Boolean);
  return token && { what: "an interface", token };
}

/** A name in another instance, or a member that Yosys does not know, becomes a new wire. */
function looseName(log: string, { used }: Selection, files: SourceFiles): Misreading | undefined {
  for (const [, where, name] of log.matchAll(IMPLICIT)) {
    const [{ source, line } = {}, [first]] = [files.lineIn(where), name.split(/\.|::|\[/)];
    for (const { tokens } of used.values()) {
      if (tokens.some(({ text }) => used.get(text)?.kind === "interface")) continue;
      for (let i = 0; i < tokens.length; i++) {
        const token = tokens[i];
        if (/^\$f?(?:display|write|strobe|monitor)/.test(token.text)) i = closerOf(tokens, i + 1);
        else if (nameOf(token) === first && token.source === source && lineOf(token) === line)
          if (/^(?:\.|::|\[)$/.test(tokens[i + 1]?.text)) return { what: `the name ${name}`, token };
      }
    }
  }
  return undefined;
}

export function misreading(log: string, selection: Selection, files: SourceFiles): Misreading | undefined {
  const hasInterfaces = [...selection.used.values()].some(({ kind }) => kind === "interface");
  return (hasInterfaces ? looseInterface(selection) : undefined) ?? looseName(log, selection, files);
}
