// From Yosys's word-level design to a circuit.
import type { CircuitParts } from "../../circuit/circuit.js";
import type { DesignInstance, Signal } from "../../circuit/design.js";
import type { AnalysisOptions } from "../../support/budget.js";
import { InputError } from "../../support/errors.js";
import type { YosysOutcome } from "../../synthesize/yosys-job.js";
import { type Bit, runScript, topIn, type YosysModule } from "../../synthesize/yosys.js";
import { Module } from "../design/module.js";
import { assemble } from "../library/library.js";
import type { Project } from "../project.js";
import type { Source } from "../source.js";
import { ARITHMETIC_FILES } from "./arithmetic.js";
import { withElementPorts } from "./array-ports.js";
import { withCaseEqualityGates } from "./case-equality.js";
import type { SourceFiles } from "./files.js";
import type { WordLevel } from "./front-end.js";
import { headingOf, settableParameters, standaloneText } from "./heading.js";
import { type Copy, copiesOf, describeInstance, portsOf, variableTest } from "./instances.js";
import { withPlainLatches } from "./latches.js";
import { failure, NAME_PROCESSES } from "./messages.js";
import { ModuleReader } from "./module.js";
import type { Definition } from "./outline.js";
import { parameterTexts } from "./parameters.js";
import { NETLIST_PASSES, rtlPasses } from "./passes.js";
import { readRtlil, type RtlilDesign, topOf } from "./rtlil.js";
import { checkSize } from "./size.js";
import { twoStateVariables } from "./two-state.js";
import { settleUnknowns } from "./unknowns.js";
import { warningsIn } from "./warnings.js";
import { withWatchdog } from "./watchdog.js";

export interface Origin {
  /** Where the top module is. */
  readonly top: { readonly name: string; readonly source: Source; readonly line: number };
  /** What the source defines; nothing for Yosys's JSON. */
  readonly definitions: readonly Definition[];
  /** The files that define the cells which Yosys left as they are. */
  readonly cells: readonly Source[];
  /** For a source that was translated into Verilog: puts back what that lost. */
  readonly adjust?: (flat: YosysModule) => YosysModule;
}

const TWO_DRIVERS = /multiple conflicting drivers for \S+?\.\\?(\S+?)(?: \[(\d+)\])?:((?:\n {4}.*)*)/g;

/** Several three-state drivers may share a net, and so may a pad and what drives it. */
function checkDrivers(log: string, flat: YosysModule, files: SourceFiles, { file }: Source): void {
  const shared = new Set<Bit>([
    ...Object.values(flat.cells).flatMap(({ type, connections }) => (type === "$_TBUF_" ? connections.Y : [])),
    ...Object.values(flat.ports).flatMap(({ direction, bits }) => (direction === "inout" ? bits : [])),
  ]);
  for (const [, name, index, drivers] of log.matchAll(TWO_DRIVERS)) {
    const wire = flat.netnames[name];
    if (wire?.bits.some((bit) => shared.has(bit))) continue;
    const place = files.placeIn(drivers) ?? files.placeIn(wire?.attributes.src) ?? { file };
    throw new InputError(`net ${name}${index ? `[${index}]` : ""} has two drivers`, { place });
  }
}

function isGateLevel(design: RtlilDesign): boolean {
  return [...design.values()].every(({ cells }) =>
    cells.every(({ type }) => design.has(type) || /^(?:\\|\$_|\$lut$|\$scopeinfo$)/.test(type)),
  );
}

/** Slang numbers the ports by their direction. */
function inDeclaredOrder(flat: YosysModule): YosysModule {
  const placeOf = (name: string): string => flat.netnames[name].attributes.src ?? "";
  const { compare } = new Intl.Collator("en", { numeric: true });
  return {
    ...flat,
    ports: Object.fromEntries(Object.entries(flat.ports).sort(([a], [b]) => compare(placeOf(a), placeOf(b)))),
  };
}

export async function lower(
  wordLevel: WordLevel,
  origin: Origin,
  project: Project,
  options: AnalysisOptions,
): Promise<CircuitParts> {
  const { files, script } = wordLevel;
  const { top, definitions } = origin;
  const design = readRtlil(wordLevel.rtlil);
  const isNetlist = definitions.length === 0 && isGateLevel(design);
  if (!isNetlist) checkSize(design, files);
  const { rtlil, warnings } = settleUnknowns(wordLevel.rtlil, design, definitions, files);
  // Reading the text back would put the gates in another order than the source gives them.
  const start =
    rtlil === wordLevel.rtlil && !script.slang
      ? script
      : { ...script, script: "read_rtlil design.il", files: { "design.il": rtlil } };
  const commands = [start.script, ...(isNetlist ? NETLIST_PASSES : rtlPasses(rtlil))].join("\n");
  const run = (text: string): Promise<YosysOutcome> =>
    withWatchdog(
      (signal) => runScript({ ...start, script: text, files: { ...start.files, ...ARITHMETIC_FILES } }, signal),
      { ...options, budget: Infinity },
      { file: top.source.file },
    );
  const { output, log } = await run(commands);
  if (output === undefined) throw failure((await run(`${NAME_PROCESSES}\n${commands}`)).log, files, top.source);
  const lowered = withCaseEqualityGates(topIn(output) as YosysModule);
  const common = script.slang ? withPlainLatches(withElementPorts(inDeclaredOrder(lowered))) : lowered;
  const flat = origin.adjust?.(common) ?? common;
  checkDrivers(log, flat, files, top.source);
  for (const warning of [...warningsIn(wordLevel.log + log, design, files), ...warnings])
    top.source.remarks.warn(warning);

  const copies = copiesOf(design);
  const instances = copies.slice(1);
  const innerPorts = instances.flatMap((copy) =>
    portsOf(copy, flat).flatMap(({ bits }) => bits.map(({ name }) => `${copy.path}.${name}`)),
  );
  const module = new Module(top.name, top.source, top.line);
  const isTwoState = variableTest(copies, twoStateVariables(script.slang ? [] : definitions));
  const reader = new ModuleReader(module, flat, { files, isTwoState, isNetlist, innerPorts: new Set(innerPorts) });
  // A port may be tied to a constant that no gate reads.
  for (const level of instances.length > 0 ? ["0", "1"] : []) reader.nets.net(level);
  const floating = new Set([...module.threeStates, ...module.pulls].map(({ output }) => output));
  const made = assemble(module, [], { ...project, libraries: origin.cells, hdl: true });
  const netOf = (bit: Bit): string | undefined => {
    const net = reader.nets.find(bit);
    return net === undefined ? undefined : made.nameOf(net);
  };
  const signalOf = (bit: Bit): Signal | undefined => {
    const net = reader.nets.find(bit);
    return net === undefined || floating.has(net) ? undefined : made.signalOf(net);
  };
  const byName = new Map(definitions.map((definition) => [definition.name, definition]));
  const described = (copy: Copy): DesignInstance => {
    const definition = byName.get(copy.module.name);
    return {
      ...describeInstance(copy, flat, files, signalOf),
      settable: definition && settableParameters(definition, copy.module.parameters),
      text: definition?.source === top.source ? standaloneText(definition) : undefined,
    };
  };
  const [{ parameters }, topDefinition] = [topOf(design), byName.get(top.name)];
  const selects = Object.values(flat.cells).flatMap(({ type, connections }) =>
    type === "$_MUX_" ? connections.S : [],
  );
  const aliases = reader.wires.map(({ name, bit }) => [name, netOf(bit)]).filter(([name, net]) => net && net !== name);
  return {
    netlist: made.netlist,
    design: {
      ...made.design,
      parameters,
      heading:
        topDefinition &&
        headingOf(topDefinition, { ...parameterTexts(topDefinition, project.parameters), ...parameters }),
      conditions: [...new Set(selects)].flatMap((bit) => netOf(bit) ?? []),
      files: [...project.sources, ...project.libraries].map(({ file }) => file),
      defines: project.defines,
      includes: project.includes,
      instances: instances.map(described),
      wires: Object.fromEntries(aliases),
    },
  };
}
