import type { Circuit } from "../../../circuit/circuit.js";
import type { Parameter } from "../../../circuit/design.js";
import type { Warn } from "../../net-names.js";
import { verilogProcess } from "../clocked.js";
import { VERILOG } from "../dialect.js";
import { anchorInstance, anchorModule, VERILOG_KEEP } from "../keep.js";
import { fileText, indented, paragraphs, separated, simulationOnly } from "../layout.js";
import { Scope } from "../scope.js";
import { copiedModules, remarksOn, warningsOn } from "./advice.js";
import { verilogDecoder } from "./decoder.js";
import { type Dropin, dropinOf, type KeptInstance } from "./module.js";
import { verilogOutputs } from "./outputs.js";
import type { Declared } from "./registers.js";

/** A clock that starts at 1 has an edge before the wires have values, and a register without a reset would keep that x. */
const AWAIT_WIRES = simulationOnly(["if ($realtime == 0) #0; // An edge at time 0 waits for the wires."]);

const exactly = (name: string): string => new Scope(VERILOG).required(name);
const sized = ({ identifier, range }: Declared): string =>
  (range ? `[${range.left}:${range.right}] ` : "") + identifier;

function literalOf({ value, isType }: Parameter, { design }: Dropin): string | undefined {
  if (value === undefined || isType) return undefined;
  if (design.heading?.language === "verilog") return value;
  const level = ["false", "true", "'0'", "'1'"].indexOf(value.toLowerCase());
  return level >= 0
    ? VERILOG.bit(`${level % 2}`)
    : /^(?:-?\d+(?:\.\d+)?(?:e[-+]?\d+)?|"[ !#-[\]-~]*")$/i.exec(value)?.[0];
}

function header(dropin: Dropin): string[] {
  const parameters = dropin.parameters.map((each) =>
    each.isType
      ? `parameter type ${each.identifier} = logic`
      : `parameter ${each.identifier} = ${literalOf(each, dropin) ?? 0}`,
  );
  const ports = dropin.ports.map(
    (port) =>
      `${port.direction.padEnd(6)} ${port.direction === "output" ? "reg " : "wire"} ${port.signed ? "signed " : ""}${sized(port)}`,
  );
  const head = `module ${exactly(dropin.name)}`;
  return [
    ...(parameters.length > 0 ? [`${head} #(`, ...separated(parameters, ","), ") ("] : [`${head} (`]),
    ...separated(ports, ","),
    ");",
  ];
}

/** Verilog-2005 cannot report an error during elaboration, but every tool names a module that is missing. */
function parameterChecks(dropin: Dropin): string[] {
  const checks = dropin.parameters.flatMap((parameter) => {
    const [value, { name, identifier }, { scope }] = [literalOf(parameter, dropin), parameter, dropin];
    if (value === undefined) return [];
    const [, binary] = /'s?b([01]+)$/.exec(value) ?? [];
    const shown = binary ? BigInt(`0b${binary}`) : value.replace(/^-/, "minus_");
    const message = scope.like(`${dropin.name}_was_hardened_with_${name}_${shown}_and_takes_no_other_value`);
    return [
      `if (${identifier} ${/^\d*'s?b.*[xz]/.test(value) ? "!==" : "!="} ${value}) begin : ${scope.like(`check_${name}`)}`,
      `  ${message} stop ();`,
      "end",
    ];
  });
  return checks.length === 0 ? [] : ["generate", ...indented(checks), "endgenerate"];
}

function declarations({ registers, latches, buses }: Dropin): string[] {
  const lines = registers.map((register, i) => {
    const { powerup, range } = register;
    const start = /^x+$/.test(powerup) ? "" : ` = ${range ? VERILOG.bits(powerup) : VERILOG.bit(powerup)}`;
    return [...(i === 0 ? ["// The registers."] : []), VERILOG_KEEP, `reg ${sized(register)}${start};`];
  });
  return [
    ...lines.flat(),
    ...latches.map(({ target }) => `reg ${target};`),
    ...buses.map((bus) => `wire ${sized(bus)};`),
  ];
}

function holdsFunction({ helpers: { holds } }: Dropin): string[] {
  return [
    "// As in an if, an x or z counts as false. For synthesis this is a wire.",
    `function ${holds}(input condition);`,
    `  if (condition) ${holds} = 1'b1; else ${holds} = 1'b0;`,
    "endfunction",
  ];
}

function instanceLines({ source: { module, settable = [], ports }, identifier, connections }: KeptInstance): string[] {
  const values = settable.map(({ name, value }) => `.${exactly(name)}(${value})`);
  return [
    `${exactly(module)} ${values.length > 0 ? `#(${values.join(", ")}) ` : ""}${identifier} (`,
    ...separated(
      ports.map(({ name }, i) => `.${exactly(name)}(${connections[i]})`),
      ",",
    ),
    ");",
  ];
}

/** The circuit as a Verilog-2005 module with the name, parameters, ports, clocks and resets of the one that was loaded. */
export function writeVerilogDropin(circuit: Circuit, warn: Warn): string {
  const dropin = dropinOf(circuit, VERILOG);
  const { design, scope, wires, latches, pads } = dropin;
  const anchor = new Scope(VERILOG).like(`${dropin.name}_anchor`);
  const parts = [
    parameterChecks(dropin),
    declarations(dropin),
    holdsFunction(dropin),
    ...dropin.decoders.map((decoder) => verilogDecoder(decoder, dropin.helpers.holds)),
    dropin.decodings.map(({ result, call }) => `wire ${sized(result)} = ${call};`),
    wires.map(({ target, expression, isAnchor }) =>
      isAnchor ? anchorInstance(anchor, scope.like("anchor"), expression, target) : `wire ${target} = ${expression};`,
    ),
    latches.map(
      ({ target, enable, transparent, data }) =>
        `always @* if (${transparent ? enable : `!(${enable})`}) ${target} = ${data};`,
    ),
    ...dropin.instances.map(instanceLines),
    ...dropin.processes.map((process) => verilogProcess(process, process.asynchronous.length === 0 ? AWAIT_WIRES : [])),
    verilogOutputs(dropin),
    pads.map(({ target, enable, data }) => `assign ${target} = ${enable} ? ${data} : 1'bz;`),
  ];
  const unchecked = dropin.parameters.filter((each) => literalOf(each, dropin) === undefined).map(({ name }) => name);
  for (const warning of warningsOn(dropin, unchecked)) warn(warning);
  const own = fileText([
    ...remarksOn(circuit, dropin).map((remark) => `// ${remark}`),
    ...(design.heading?.language === "verilog" && design.heading.preamble ? [design.heading.preamble] : []),
    ...header(dropin),
    ...paragraphs(parts),
    "endmodule",
    ...(wires.some(({ isAnchor }) => isAnchor) ? anchorModule(anchor) : []),
  ]);
  return (
    own +
    copiedModules(dropin)
      .map((text) => `\n// Copied from the source.\n${text}\n`)
      .join("")
  );
}
