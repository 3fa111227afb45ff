// The Verilog that GHDL writes is not always the netlist that it made: version 2.0 loses the `others` of a `case`,
// the sign of some operations and some initial values. Its VHDL for the same netlist has the same nets, and is right.
import { TOKENS } from "../rtl/outline.js";
import { REGISTER_MARK } from "../rtl/wires.js";

/** The names that GHDL makes up for nets. */
export const GENERATED = /(?:^|\.)n\d+_(?:o|q|oport|data)$/;

const DECLARATION = /^[ (]*(?:input|output|inout|wire|reg|localparam) +(?:\[(\d+):0\] )?(\w+)/gm;

function signedModulo(a: string, b: string): string {
  // The outer cast keeps the comparisons from widening the divider to 32 bits.
  const rest = `$signed($signed(${a}) % $signed(${b}))`;
  return `${rest} != 0 && (${rest} < 0) != ($signed(${b}) < 0) ? ${rest} + $signed(${b}) : ${rest}`;
}

function withOperations(verilog: string): string {
  return verilog
    .replace(/"([01XZ]+)"/g, (_, bits: string) => `${bits.length}'b${bits}`)
    .replace(/^( {2}localparam \w+ = )0'b\w*;/gm, (_, head: string) => `${head}1'b0;`)
    .replace(/(= \$signed\(\S+\)) >> /g, "$1 >>> ")
    .replace(/= ([\w']+) ([/%]) ([\w']+); \/\/ s(?:div|rem)/g, "= $$signed($1) $2 $$signed($3);")
    .replace(/= ([\w']+) % ([\w']+); \/\/ smod/g, (_, a: string, b: string) => `= ${signedModulo(a, b)};`)
    .replace(/^ {2}(\w+) <= std_logic_vector\(abs (.*)\);/gm, "  assign $1 = $2 < 0 ? -$2 : $2;")
    .replace(/^ {2}(\w+) <= (\S+) when (.*) else (\S+);/gm, "  assign $1 = $3 ? $2 : $4;")
    .replace(/^ {2}(\w+) <= ([\w']+);.*/gm, "  assign $1 = $2;")
    .replace(/^ {2}always @\((\w+)\)$/gm, "  always @* if ($1)");
}

function verilogValue(value: string): string {
  const [, high, fill] = /^\((\d+) downto 0 => '(.)'\)$/.exec(value) ?? [];
  const bits = fill?.repeat(Number(high) + 1) ?? /^["'](.*)["']$/.exec(value)?.[1];
  return bits === undefined ? value.replace(/^wrap_/, "") : `${bits.length}'b${bits.replaceAll("X", "0")}`;
}

function withDefaults(verilog: string, vhdl: string): string {
  const selections = vhdl.matchAll(/^ {2}with .* select (\w+) <=\n(?: {4}.*,\n)* {4}(.*) when others;/gm);
  const others = new Map([...selections].map(([, net, value]) => [net, verilogValue(value)]));
  return verilog.replace(/^( {6}\d+'b[01]+: (\w+) <= .*\n)(?= {4}endcase)/gm, (item, _, net: string) =>
    others.has(net) ? `${item}      default: ${net} <= ${others.get(net)};\n` : item,
  );
}

/** A latch comes as a choice that feeds itself, perhaps through its signal. */
function withLatches(module: string): string {
  const copies = new Map([...module.matchAll(/^ {2}assign (\w+) = (\w+);/gm)].map(([, copy, net]) => [copy, net]));
  const latches = new Set<string>();
  const text = module.replace(
    /^ {2}assign (\w+) = (\w+) \? (\S+) : (\S+);/gm,
    (choice, net: string, enable: string, high: string, low: string) => {
      const [holdsHigh, holdsLow] = [high, low].map((side) => side === net || copies.get(side) === net);
      if (holdsHigh === holdsLow) return choice;
      latches.add(net);
      return `  always @* if (${holdsLow ? enable : `!${enable}`}) ${net} = ${holdsLow ? high : low};`;
    },
  );
  return text.replace(/^ {2}wire( (?:\[\d+:0\] )?(\w+);)/gm, (wire, rest: string, name: string) =>
    latches.has(name) ? `  reg${rest}` : wire,
  );
}

/** GHDL counts the words of an array such as `(0 to 7)` from its right end, by subtracting each address from 7. */
function withDeclaredAddresses(module: string): string {
  const differences = new Map(
    [...module.matchAll(/^ {2}assign (\w+) = \d+'b([01]+) - (\w+);/gm)].map(([, net, right, address]) => [
      net,
      { right: parseInt(right, 2), address },
    ]),
  );
  for (const [, name, last] of module.matchAll(/^ {2}reg (?:\[\d+:0\] )?(\w+)\[(\d+):0\] ; \/\/ memory/gm)) {
    const uses = new RegExp(`\\b${name}\\[([\\w']+|\\d+:0)\\]`, "g");
    const nets = [...module.matchAll(uses)].flatMap(([, index]) => (/^\d/.test(index) ? [] : index));
    const [right = -1, ...others] = new Set(nets.map((net) => differences.get(net)?.right));
    if (others.length > 0 || right < Number(last)) continue;
    const constant = (index: string): string =>
      index.includes(":") ? `${right}:${right - Number(last)}` : `${right} - ${index}`;
    module = module.replace(
      uses,
      (_, index: string) => `${name}[${differences.get(index)?.address ?? constant(index)}]`,
    );
  }
  return module;
}

/** One module, in which the registers have the initial values of their signals, and those signals are marked. */
function withRegisters(module: string): string {
  const widths = new Map([...module.matchAll(DECLARATION)].map(([, high = "0", name]) => [name, Number(high) + 1]));
  const joins = new Map(
    [...module.matchAll(/^ {2}assign (\w+) = \{([\w', ]+)\};/gm)].map(([, net, parts]) => [net, parts.split(", ")]),
  );
  const partsOf = (net: string): string[] => joins.get(net)?.flatMap(partsOf) ?? [net];
  const isRegister = (net: string): boolean =>
    /^n\d+_q$/.test(net) || (module.includes(` ${net}; // mem_rd`) && module.includes(`${net} <=`));
  const plainSignals = new Set<string>();
  const text = module.replace(
    /^ {2}always @\*\n {4}(\w+) = (\S+); \/\/ \(isignal\)\n {2}initial\n {4}\w+ <?= (\S+);/gm,
    (_, signal: string, net: string, value: string) => {
      plainSignals.add(signal);
      let low = widths.get(signal) ?? 1;
      const starts = partsOf(net).flatMap((part) => {
        low -= widths.get(part) ?? parseInt(part);
        return isRegister(part) && !/^\d+'bX+$/.test(value) ? `\n  initial ${part} <= ${value} >> ${low};` : [];
      });
      return `  assign ${signal} = ${net};${starts.join("")}`;
    },
  );
  const assignments = [...text.matchAll(/^ {2}assign (\w+) = (\w+);/gm)];
  const stored = new Set(assignments.flatMap(([, signal, net]) => (partsOf(net).some(isRegister) ? signal : [])));
  // A name of VHDL may be a keyword of Verilog, which only stands first on a line here.
  const escaped = text.replace(
    /^([ (]*(?:[a-z]+(?= +[^=< ]|$))?)(.*)/gm,
    (_, start: string, rest: string) =>
      start + rest.replace(TOKENS, (word) => (widths.has(word) && !GENERATED.test(word) ? `\\${word} ` : word)),
  );
  return escaped
    .replace(/^( +\.)(\w+)\(/gm, "$1\\$2 (")
    .replace(
      /^([ (]*)(output|wire|reg)( +(?:\[\d+:0\] )?\\(\w+))/gm,
      (_, indent: string, kind: string, rest: string, name: string) =>
        `${indent}${stored.has(name) ? `(* ${REGISTER_MARK} *) ` : ""}${plainSignals.has(name) ? "wire" : kind}${rest}`,
    );
}

/** GHDL's Verilog, made to mean what its VHDL does. */
export function mended(verilog: string, vhdl: string): string {
  return withDefaults(withOperations(verilog), vhdl)
    .split(/(?<=^endmodule\n)/m)
    .map((module) => withRegisters(withLatches(withDeclaredAddresses(module))))
    .join("");
}
