// The top entity as its source declares it. GHDL's Verilog has lost the generics and the types of the ports.
import type { Design, DesignPort, Parameter } from "../../circuit/design.js";
import type { Settings } from "../project.js";
import type { Source } from "../source.js";
import { withMaskedLiterals, withoutComments } from "./code.js";

const CONTEXT = /(?:\b(?:library|use|context)\s[^;]*;\s*)*$/i;

/** The text of each declaration in the `generic` or `port` clause of an entity. */
function itemsIn(entity: string, keyword: string): string[] {
  const masked = withMaskedLiterals(entity);
  const opening = new RegExp(`\\b${keyword}\\s*\\(`, "i").exec(masked);
  if (!opening) return [];
  const items: string[] = [];
  let start = opening.index + opening[0].length;
  for (let [at, depth] = [start, 1]; depth > 0 && at < masked.length; at++) {
    depth += Number(masked[at] === "(") - Number(masked[at] === ")");
    if (depth > 0 && masked[at] !== ";") continue;
    items.push(entity.slice(start, at));
    start = at + 1;
  }
  return items;
}

/** The names, types and defaults in such a clause. */
function declarationsIn(entity: string, keyword: string): Required<Pick<Parameter, "name" | "type" | "value">>[] {
  return itemsIn(entity, keyword).flatMap((item) => {
    const parts = /^\s*(?:(?:constant|signal)\s)?([^:]+):\s*(?:(?:in|out|inout|buffer)\s+)?([^]*?)(?::=([^]*))?$/i.exec(
      item,
    );
    const [names, type, value] = [1, 2, 3].map((part) => parts?.[part]?.trim().replace(/\s*\n\s*/g, " ") ?? "");
    return parts ? names.split(/\s*,\s*/).map((name) => ({ name, type, value })) : [];
  });
}

/** A value that was given on `load`, as a literal of the generic's type. */
function literalOf(value: Settings[string], type: string): string {
  if (/^real\b/i.test(type)) return `${value}`.replace(/^-?\d+(?=e|$)/i, "$&.0");
  if (/^(?:std_u?logic|bit|character)$/i.test(type) && `${value}`.length === 1) return `'${value}'`;
  const isText = /^(?:string|(?:std_u?logic|bit)_vector|(?:un)?signed)\b/i.test(type);
  return isText ? `"${`${value}`.replaceAll('"', '""')}"` : `${value}`;
}

/** The heading and the ports of the entity `top`, whose ports are `ports` in Verilog. */
export function entityOf(
  top: string,
  ports: readonly DesignPort[],
  sources: readonly Source[],
  settings: Settings,
): Pick<Design, "heading" | "ports"> {
  const given = new Map(Object.entries(settings).map(([name, value]) => [name.toLowerCase(), value]));
  for (const { file, text } of sources) {
    const code = withoutComments(text);
    const entity = new RegExp(`\\bentity\\s+${top}\\s+is\\b[^]*?\\bend\\b`, "i").exec(withMaskedLiterals(code));
    if (!entity) continue;
    const head = code.slice(entity.index, entity.index + entity[0].length);
    const declarations = declarationsIn(head, "port");
    const places = new Map(declarations.map(({ name }, place) => [name.toLowerCase(), place]));
    const placeOf = ({ name }: DesignPort): number => places.get(name.toLowerCase()) ?? declarations.length;
    const parameters = declarationsIn(head, "generic").map(({ name, type, value }) => {
      const setting = given.get(name.toLowerCase());
      return { name, type, value: setting === undefined ? value || undefined : literalOf(setting, type) };
    });
    const preamble =
      CONTEXT.exec(code.slice(Math.max(0, entity.index - 4000), entity.index))?.[0]
        .trim()
        .replace(/\s*\n\s*/g, "\n") ?? "";
    return {
      heading: { language: "vhdl", file, parameters, preamble },
      // GHDL puts the inputs first, but a port map by position needs the order of the source.
      ports: ports
        .toSorted((a, b) => placeOf(a) - placeOf(b))
        .map((port) => {
          const { type, value } = declarations.at(placeOf(port)) ?? {};
          return { ...port, type, ...(value && port.direction === "input" && { defaultValue: value }) };
        }),
    };
  }
  return { heading: undefined, ports };
}
