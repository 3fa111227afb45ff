import { type Definition, nameOf } from "./outline.js";
import { declaredNames, statementEnd } from "./statements.js";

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
