import type { Circuit } from "../../../circuit/circuit.js";
import type { Parameter } from "../../../circuit/design.js";
import { InputError } from "../../../support/errors.js";
import { groupBy } from "../../../support/multimap.js";
import type { Warn } from "../../net-names.js";
import { vhdlProcess } from "../clocked.js";
import { VHDL } from "../dialect.js";
import { vhdlKeep } from "../keep.js";
import { fileText, indented, paragraphs, separated } from "../layout.js";
import { Scope } from "../scope.js";
import { VHDL_LIBRARIES } from "../vhdl.js";
import { remarksOn, warningsOn } from "./advice.js";
import { vhdlDecoder } from "./decoder.js";
import { type Dropin, dropinOf } from "./module.js";
import { type Assignment, vhdlOutputs } from "./outputs.js";
import type { Declared } from "./registers.js";

const MODES = { input: "in", output: "out", inout: "inout" };
const MADE_OF_STD_LOGIC = /^(?:std_u?logic(?:_vector)?|(?:un)?signed)\b/i;

function typeOf({ range }: Pick<Declared, "range">): string {
  return range
    ? `std_logic_vector(${range.left} ${range.left < range.right ? "to" : "downto"} ${range.right})`
    : "std_logic";
}

/** The type and the value of a generic. One of Verilog's is an integer wherever it fits. */
function genericOf({ type, value, isType }: Parameter): { type: string; value?: string } {
  if (type !== undefined || value === undefined || isType) return { type: type ?? "integer", value: type && value };
  const [, width, signed, digits] = /^(\d+)'(s?)b([01xz]+)$/.exec(value) ?? [];
  const bits = digits?.padStart(Number(width), /[xz]/.test(digits[0]) ? digits[0] : "0");
  if (bits && (/[xz]/.test(bits) || bits.replace(/^0+/, "").length > 31))
    return { type: "std_logic_vector", value: VHDL.bits(bits) };
  if (bits) return { type: "integer", value: `${BigInt.asIntN(bits.length + (signed ? 0 : 1), BigInt(`0b${bits}`))}` };
  if (/^-?\d+$/.test(value)) return { type: "integer", value };
  if (/^-?[\d.]+(?:e[-+]?\d+)?$/i.test(value)) return { type: "real", value: value.replace(/^-?\d+(?=e)/i, "$&.0") };
  return /^"[ !#-[\]-~]*"$/.test(value) ? { type: "string", value } : { type: "integer" };
}

function entity(dropin: Dropin, name: string): string[] {
  const clause = (keyword: string, items: readonly string[]): string[] =>
    items.length === 0 ? [] : [`${keyword} (`, ...separated(items, ";"), ");"];
  const generics = dropin.parameters.map((parameter) => {
    const { type, value = parameter.type ? undefined : "0" } = genericOf(parameter);
    return `${parameter.identifier} : ${type}${value === undefined ? "" : ` := ${value}`}`;
  });
  const ports = dropin.ports.map((port) => {
    if (port.type !== undefined && !MADE_OF_STD_LOGIC.test(port.type))
      throw new InputError(
        `the port ${port.name} has the type ${port.type}, and a drop-in has only ports of std_logic`,
        {
          subject: "dropin",
          hint: "harden an entity whose ports are std_logic, std_logic_vector, signed or unsigned",
        },
      );
    const ifOpen = port.defaultValue === undefined ? "" : ` := ${port.defaultValue}`;
    return `${port.identifier} : ${MODES[port.direction]} ${port.type ?? typeOf(port)}${ifOpen}`;
  });
  return [`entity ${name} is`, ...indented([...clause("generic", generics), ...clause("port", ports)]), "end entity;"];
}

/** A constant is worked out during elaboration, and an assertion among the statements only later. */
function genericChecks({ parameters, scope }: Dropin): string[] {
  const [check, fits, message] = ["required", "fits", "message"].map((stem) => scope.like(stem));
  const checks = parameters.flatMap((parameter) => {
    const [{ identifier }, { value }] = [parameter, genericOf(parameter)];
    if (value === undefined) return [];
    const text = `This entity was hardened with ${identifier} = ${value}, and takes no other value.`.replaceAll(
      '"',
      '""',
    );
    return `constant ${scope.like(`${parameter.name}_fits`)} : boolean := ${check}(${identifier} = (${value}), "${text}");`;
  });
  if (checks.length === 0) return [];
  return [
    `function ${check}(${fits} : boolean; ${message} : string) return boolean is`,
    "begin",
    `  assert ${fits} report ${message} severity failure;`,
    `  return ${fits};`,
    "end function;",
    ...checks,
  ];
}

function signals({ registers, latches }: Dropin, logic: readonly Assignment[]): string[] {
  const byType = groupBy(
    [...latches.map(({ target }) => ({ target, type: "std_logic" })), ...logic],
    ({ type }) => type,
  );
  return [
    ...registers.map(({ identifier, range, powerup }) => {
      const start = range ? VHDL.bits(powerup.replaceAll("x", "U")) : VHDL.bit(powerup);
      return `signal ${identifier} : ${typeOf({ range })}${/^x+$/.test(powerup) ? "" : ` := ${start}`};`;
    }),
    ...Array.from(byType, ([type, alike]) => `signal ${alike.map(({ target }) => target).join(", ")} : ${type};`),
    ...vhdlKeep(
      registers.map(({ identifier }) => identifier),
      logic.flatMap(({ target, isAnchor }) => (isAnchor ? target : [])),
    ),
  ];
}

function functions({ helpers: { holds, pick }, scope }: Dropin): string[] {
  const [condition, high, low] = ["condition", "high", "low"].map((stem) => scope.like(stem));
  const choice = (head: string, one: string, other: string): string[] => [
    `function ${head} return std_logic is`,
    "begin",
    `  if to_x01(${condition}) = '1' then return ${one}; else return ${other}; end if;`,
    "end function;",
  ];
  return [
    "-- As in an if, an unknown value counts as false. For synthesis these are a wire and a multiplexer.",
    ...choice(`${holds}(${condition} : std_logic)`, "'1'", "'0'"),
    ...choice(`${pick}(${condition}, ${high}, ${low} : std_logic)`, high, low),
  ];
}

/** The circuit as an entity for VHDL-93 or later, with the name, generics, ports, clocks and resets of what was loaded. */
export function writeVhdlDropin(circuit: Circuit, warn: Warn): string {
  const dropin = dropinOf(circuit, VHDL);
  const { design, decodings, wires, latches, pads } = dropin;
  const name = new Scope(VHDL).required(dropin.name);
  const storage = [
    latches.map(({ target, enable, transparent, data }) => `${target} <= ${data} when (${enable}) = '${transparent}';`),
    ...dropin.processes.map((process) => vhdlProcess(process)),
  ];
  const drivers = pads.map(
    ({ target, enable, data }) => `${target} <= ${data} when std_logic'(${enable}) = '1' else 'Z';`,
  );
  const logic = [
    ...decodings.map(({ result, call }) => ({ target: result.identifier, expression: call, type: typeOf(result) })),
    ...wires.map((wire) => ({ ...wire, type: "std_logic" })),
  ];
  const outputs = vhdlOutputs(dropin, logic, [...storage.flat(), ...drivers]);
  const statements = [
    outputs.concurrent.map(({ target, expression }) => `${target} <= ${expression};`),
    ...storage,
    outputs.process,
    drivers,
  ];
  const decoders = dropin.decoders.map((decoder) => vhdlDecoder(decoder, dropin.helpers.holds, dropin.scope));
  const text = fileText([
    ...remarksOn(circuit, dropin).map((remark) => `-- ${remark}`),
    ...(design.heading?.language === "vhdl" ? [design.heading.preamble] : VHDL_LIBRARIES),
    "",
    ...entity(dropin, name),
    "",
    `architecture rtl of ${name} is`,
    ...paragraphs([genericChecks(dropin), functions(dropin), ...decoders, signals(dropin, outputs.signals)]).slice(1),
    "begin",
    ...paragraphs(statements).slice(1),
    "end architecture;",
  ]);
  const unchecked = dropin.parameters.filter((each) => genericOf(each).value === undefined).map((each) => each.name);
  for (const warning of warningsOn(dropin, unchecked)) warn(warning);
  return text;
}
