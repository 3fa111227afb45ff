// Yosys's text for a design whose parameters are worked out, and whose buses and processes are still whole.

export interface RtlilWire {
  readonly name: string;
  readonly width: number;
  readonly offset: number;
  readonly upto: boolean;
  readonly signed: boolean;
  /** Whether a single bit is declared as a bus. */
  readonly isVector: boolean;
  readonly src?: string;
  readonly port?: { readonly direction: "input" | "output" | "inout"; readonly position: number };
}

export interface RtlilCell {
  readonly type: string;
  readonly name: string;
  readonly src?: string;
  readonly parameters: Map<string, string>;
  readonly connections: Map<string, string>;
}

export interface RtlilModule {
  /** As in the source. */
  readonly name: string;
  readonly src?: string;
  readonly isTop: boolean;
  /** Each as a Verilog literal. Yosys does not tell the value of a real or of a type. */
  readonly parameters: Record<string, string>;
  readonly wires: RtlilWire[];
  readonly memories: { readonly name: string; readonly bits: number; readonly src?: string }[];
  readonly cells: RtlilCell[];
}

/** By the names that cells give as their type. */
export type RtlilDesign = ReadonlyMap<string, RtlilModule>;

/** A name without the backslash that marks it as the user's. */
export const plain = (name: string): string => name.replace(/^\\/, "");

function literalOf(value: string): string {
  const [, width, signed, bits] = /^(\d+)'(s?)([01xz]+)$/.exec(value) ?? [];
  if (bits === undefined) return value;
  if (signed && width === "32" && /^[01]+$/.test(bits)) return `${BigInt.asIntN(32, BigInt(`0b${bits}`))}`;
  return `${width}'${signed}b${bits}`;
}

export function readRtlil(text: string): RtlilDesign {
  const design = new Map<string, RtlilModule>();
  let attributes = new Map<string, string>();
  let [module, cell]: [RtlilModule?, RtlilCell?] = [];
  const lines = /^ {0,4}(attribute|module|parameter|wire|memory|cell|connect|process|switch|end)\b ?(.*)/gm;
  for (const [, keyword, rest] of text.matchAll(lines)) {
    const [, first = "", value = ""] = /^(?:(?:signed|real) )*(\S+) ?(.*)/.exec(rest) ?? [];
    if (keyword === "attribute") {
      attributes.set(plain(first), value.replace(/^"|"$/g, ""));
      continue;
    }
    const src = attributes.get("src");
    const words = rest.split(" ");
    const option = (name: string, otherwise: number = 1): number =>
      words.includes(name) ? Number(words[words.indexOf(name) + 1]) : otherwise;
    const last = words[words.length - 1];
    if (keyword === "module") {
      // Slang adds the instance's path to a module's name.
      const name = plain(attributes.get("hdlname")?.replace(/^\\/, "") ?? first.replace(/(?<=^\\[^$]+)\$.*\..*/, ""));
      module = { name, src, isTop: attributes.has("top"), parameters: {}, wires: [], memories: [], cells: [] };
      design.set(first, module);
    } else if (keyword === "cell") {
      cell = { type: first, name: plain(value), src, parameters: new Map(), connections: new Map() };
      module?.cells.push(cell);
    } else if (keyword === "end") cell = undefined;
    else if (keyword === "connect") cell?.connections.set(plain(first), value);
    else if (keyword === "parameter" && cell) cell.parameters.set(plain(first), value);
    else if (keyword === "parameter" && module && value) module.parameters[plain(first)] = literalOf(value);
    else if (keyword === "memory") module?.memories.push({ name: last, bits: option("width") * option("size"), src });
    else if (keyword === "wire") {
      const [, direction, position] = /(?:^| )(input|output|inout) (\d+) /.exec(rest) ?? [];
      const port = direction ? ({ direction, position: Number(position) } as RtlilWire["port"]) : undefined;
      const [upto, signed, isVector] = [
        words.includes("upto"),
        words.includes("signed"),
        attributes.has("single_bit_vector"),
      ];
      module?.wires.push({
        name: last,
        width: option("width"),
        offset: option("offset", 0),
        upto,
        signed,
        isVector,
        src,
        port,
      });
    }
    if (attributes.size > 0) attributes = new Map();
  }
  return design;
}

export function topOf(design: RtlilDesign): RtlilModule {
  return [...design.values()].find(({ isTop }) => isTop) as RtlilModule;
}
