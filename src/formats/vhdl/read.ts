// VHDL, by way of the user's `ghdl synth` and then as Verilog.
import type { CircuitParts } from "../../circuit/circuit.js";
import type { DesignPort } from "../../circuit/design.js";
import type { AnalysisOptions } from "../../support/budget.js";
import { InputError, type Place } from "../../support/errors.js";
import { listed } from "../../support/words.js";
import type { Wire, YosysModule } from "../../synthesize/yosys.js";
import type { GhdlOutcome, Project } from "../project.js";
import { elaborate } from "../rtl/elaborate.js";
import { withWatchdog } from "../rtl/watchdog.js";
import { Source, stemOf } from "../source.js";
import { withMaskedLiterals, withoutComments } from "./code.js";
import { entityOf } from "./heading.js";
import { GENERATED, mended } from "./mend.js";
import { failure, LOCATION, messagesIn, placeIn } from "./messages.js";

const STANDARDS = ["--std=08", "--std=93c"];
const LENIENT = ["-frelaxed", "-fsynopsys", "--no-formal", "--latches"];

const isVerilog = ({ file }: Source): boolean => /\.s?vh?$/i.test(file);

/** GHDL's Verilog, whose lines stand for those of the VHDL files that its comments name. */
class Translation extends Source {
  constructor(
    content: string,
    readonly sources: readonly Source[],
  ) {
    super({ file: sources[0].file, content }, sources[0].remarks);
  }

  override place(line: number): Place {
    const lines = this.text.split("\n");
    const start = lines.findLastIndex((text, i) => i < line && text.startsWith("module "));
    const names = (text: string): boolean => LOCATION.test(text);
    const comment = lines.slice(start, line).findLast(names) ?? lines.slice(line).find(names) ?? "";
    return placeIn(comment, this.sources) ?? { file: this.file };
  }
}

/** The entities with ports that nothing else with ports instantiates. GHDL's own choice would be a test bench. */
function rootsOf(sources: readonly Source[]): string[] {
  const text = sources
    .map((source) => withMaskedLiterals(withoutComments(source.text)))
    .join("\n")
    .toLowerCase();
  const entities = [...text.matchAll(/\bentity\s+(\w+)\s+is\b([^]*?)\bend\b/g)].flatMap(([, name, head]) =>
    /\bport\s*\(/.test(head) ? name : [],
  );
  const bodies = text
    .split(/\barchitecture\s+\w+\s+of\s+/)
    .filter((body) => entities.includes(/^\w*/.exec(body)?.[0] as string));
  const instances = bodies.flatMap((body) => [
    ...body.matchAll(/:\s*(?:entity\s+\w+\.|component\s+)?(\w+)\s*(?:\(\s*\w+\s*\)\s*)?(?:generic|port)\s+map/g),
  ]);
  return entities.filter((name) => !instances.some(([, used]) => used === name));
}

/** The top's ports with a null range, such as the address of a single slave. GHDL's Verilog gives each one bit. */
function emptyPorts(vhdl: string): Set<string> {
  return new Set(vhdl.match(/(?<=^ {2}signal wrap_)\w+(?=: \w+ \(-1 downto 0\))/gm));
}

/** With GHDL's own names hidden, no empty port, and the ports numbered as the entity declares them and not from 0. */
function asDeclared(flat: YosysModule, entity: string, empty: ReadonlySet<string>): YosysModule {
  const renumbered = (name: string, wire: Wire): Wire => {
    const declaration = new RegExp(`^ +(?:\\w+, )*${name}(?:, \\w+)*: \\w+ \\w+ \\((.*) (to|downto) (.*)\\)`, "im");
    const [, left, direction, right] = declaration.exec(entity) ?? [];
    const [low, high] = (direction === "to" ? [left, right] : [right, left]).map(Number);
    const offset = Number.isInteger(low) ? low : high - wire.bits.length + 1;
    return Number.isInteger(offset) ? { ...wire, offset, upto: Number(direction === "to") } : wire;
  };
  const wires = Object.entries(flat.netnames)
    .filter(([name]) => !empty.has(name))
    .map(([name, wire]) => [
      name,
      Object.hasOwn(flat.ports, name)
        ? renumbered(name, wire)
        : GENERATED.test(name)
          ? { ...wire, hide_name: 1 }
          : wire,
    ]);
  const ports = Object.entries(flat.ports).filter(([name]) => !empty.has(name));
  return { ...flat, ports: Object.fromEntries(ports), netnames: Object.fromEntries(wires) };
}

async function synthesized(
  project: Project,
  sources: readonly Source[],
  signal: AbortSignal,
): Promise<{ verilog: string; vhdl: string; log: string }> {
  const { ghdl, main, parameters } = project;
  if (!ghdl)
    throw new InputError("VHDL is read through GHDL, which only load can start", { place: { file: main.file } });
  const roots = rootsOf(sources);
  const unit =
    project.top ?? (roots.length === 1 ? roots[0] : roots.find((name) => name === stemOf(main.file).toLowerCase()));
  if (unit === undefined && roots.length > 1)
    throw new InputError(`the top entity could be ${listed(roots, "or")}`, {
      place: { file: main.file },
      hint: `choose one: with top = "${roots[0]}"`,
    });
  if (unit !== undefined && !/^[a-z]\w*$/i.test(unit))
    throw new InputError(`no entity can be called ${unit}`, { subject: "top" });
  const above =
    project.top === undefined &&
    project.sources.find((source) => isVerilog(source) && new RegExp(`^\\s*${unit}\\s+[#\\w]`, "im").test(source.text));
  if (above)
    throw new InputError(
      `${above.file} instantiates the entity ${unit}, and VHDL is read only with an entity as the top`,
      { place: { file: above.file }, hint: "convert that part first: ghdl synth --out=verilog" },
    );
  const files = Object.fromEntries(sources.map(({ text }, i) => [`source${i}.vhd`, text]));
  const generics = Object.entries(parameters).map(([name, value]) => `-g${name}=${value}`);
  const failures: GhdlOutcome[] = [];
  for (const standard of STANDARDS) {
    const run = (form: string): Promise<GhdlOutcome> =>
      ghdl({ flags: [standard, ...LENIENT, ...generics, `--out=${form}`], files, unit, signal });
    const [verilog, vhdl] = await Promise.all([run("verilog"), run("vhdl")]);
    if (verilog.output !== undefined && vhdl.output !== undefined)
      return { verilog: verilog.output, vhdl: vhdl.output, log: verilog.log };
    failures.push(verilog.output === undefined ? verilog : vhdl);
  }
  throw failure(failures[0], sources, project);
}

/** What GHDL 2.0 gets wrong in both of its outputs, without a word. */
function checkLosses(translation: Translation, log: string): void {
  const { text } = translation;
  const isRead = (net: string, mentions: number): boolean =>
    text.split(new RegExp(`\\b${net}\\b`)).length > mentions + 1;
  for (const { 1: edge, index } of text.matchAll(/assign (\w+) = 1'b0; \/\/ (?:pos|neg)edge/g)) {
    if (isRead(edge, 2))
      throw translation.error("GHDL made no flip-flop of what happens at this clock edge", translation.lineAt(index));
  }
  for (const { 1: where, 2: signal, index } of text.matchAll(
    /(source\d+\.vhd:\d+:\d+) +\*\/\n +assign \\?(\w+) += \d+'bX+;/g,
  )) {
    if (isRead(signal, 2) && !log.includes(`${where}:warning`))
      throw translation.error(`${signal} is a latch, or is only ever unknown`, translation.lineAt(index), {
        hint: "assign it on every path, or at a clock edge; the latch of a clock gate must be the output of an entity",
      });
  }
  for (const { index } of text.matchAll(/\/\/ trunc$/gm)) {
    const { file, line, text: statement = "" } = translation.place(translation.lineAt(index));
    if (/\bresize\b/i.test(statement) && translation.sources.some((source) => /\bsigned\b/i.test(source.text)))
      translation.remarks.warn(
        `where resize shortens a signed number, GHDL may drop the sign that a simulator keeps (${file}:${line})`,
      );
  }
}

/** Verilog files among the sources define the components that no entity does. */
export async function readVhdl(project: Project, options: AnalysisOptions): Promise<CircuitParts> {
  const all = [...project.sources, ...project.libraries];
  const sources = all.filter(
    (source) => /\.vhdl?$/i.test(source.file) || (project.sources.includes(source) && !isVerilog(source)),
  );
  const { verilog, vhdl, log } = await withWatchdog(
    (signal) => synthesized(project, sources, signal),
    options,
    { file: project.main.file },
    true,
  );
  for (const { kind, text, place } of messagesIn(log, sources))
    if (kind === "warning") project.main.remarks.warn(place ? `${text} (${place.file}:${place.line})` : text);
  const translation = new Translation(mended(verilog, vhdl), sources);
  checkLosses(translation, log);
  const top = verilog.match(/(?<=^module )\w+/gm)?.at(-1);
  const entity = new RegExp(`^entity ${top} is[^]*?^end`, "im").exec(vhdl)?.[0] ?? "";
  const asVerilog = {
    ...project,
    top,
    parameters: {},
    sources: [translation, ...project.sources.filter(isVerilog)],
    libraries: project.libraries.filter((library) => !sources.includes(library)),
  };
  const empty = emptyPorts(vhdl);
  const { netlist, design } = await elaborate(asVerilog, options, (flat) => asDeclared(flat, entity, empty));
  const withoutBits = Array.from(empty, (name): DesignPort => {
    const isOutput = new RegExp(`^ +(?:\\w+, )*${name}(?:, \\w+)*: (?:out|buffer) `, "im").test(entity);
    return { name, direction: isOutput ? "output" : "input", bits: [] };
  });
  const parameters = Object.fromEntries(
    Object.entries(project.parameters).map(([name, value]) => [name, JSON.stringify(value)]),
  );
  const declared = entityOf(netlist.name, [...(design?.ports ?? []), ...withoutBits], sources, project.parameters);
  // GHDL names an instance's module after its generics, which are then lost. Its text is GHDL's, not the source's.
  const instances = design?.instances?.map((instance) => ({ ...instance, settable: undefined, text: undefined }));
  return {
    netlist,
    design: design && { ...design, ...declared, instances, parameters, files: all.map(({ file }) => file) },
  };
}
