import type { CircuitParts } from "../../circuit/circuit.js";
import type { AnalysisOptions } from "../../support/budget.js";
import { listed } from "../../support/words.js";
import { moduleNamed } from "../design/hierarchy.js";
import { isSupply } from "../design/module.js";
import { assemble, type DesignOptions, libraryKind } from "../library/library.js";
import { type Source, stemOf } from "../source.js";
import { readModules, type VerilogModule } from "./modules.js";
import { NotGateLevel } from "./tokens.js";

/** The module that no other uses. Of several, the one with the file's name, or else the only one built from others. */
function topOf(modules: readonly VerilogModule[], source: Source): VerilogModule {
  const withPorts = modules.filter(({ hasPorts }) => hasPorts);
  if (withPorts.length === 0) throw source.error(`${source.file} has no module with ports`, modules[0]?.line ?? 1);
  // What a module instantiates is known only if it could be read.
  for (const { refusal, isCell } of withPorts) {
    const error = isCell ? undefined : refusal?.();
    if (error instanceof NotGateLevel) throw error;
  }
  const used = new Set(
    withPorts.flatMap(({ name, instances }) => instances.flatMap(({ cell }) => (cell === name ? [] : cell))),
  );
  let roots = withPorts.filter(({ name }) => !used.has(name));
  if (roots.length === 0) return withPorts[0];
  const preferences: ((module: VerilogModule) => boolean)[] = [
    ({ isCell, blackBox }) => !isCell && !blackBox,
    ({ name }) => name === stemOf(source.file),
    ({ instances }) => instances.length > 0,
  ];
  const candidates = roots.length;
  for (const preferred of preferences) if (roots.some(preferred)) roots = roots.filter(preferred);
  const [top] = roots;
  if (roots.length > 1) {
    const message = `the top module could be ${listed(
      roots.map(({ name }) => name),
      "or",
    )}`;
    throw source.error(message, top.line, { hint: `choose one: with top = "${top.name}"` });
  }
  if (candidates > 1) source.remarks.note(`of the modules that no other uses, ${top.name} is taken as the top`);
  return top;
}

/** Structural Verilog, gate for gate. Throws `NotGateLevel` for anything more. */
export function readGateLevel(source: Source, { top, libraries }: DesignOptions): CircuitParts {
  source.checkLineCount("gates", /(?:n?and|n?or|xn?or|not|buf|assign)\b/);
  const modules = readModules(source);
  const module = top === undefined ? topOf(modules, source) : moduleNamed(modules, top, source);
  // The ISCAS files sort the names in a module's head, and declare them in the order of the .bench form.
  module.declared.forEach((port, i) => (module.ports[i] = port));
  return { netlist: assemble(module, modules, libraries, isSupply) };
}

/** Verilog or SystemVerilog: gate for gate where it is a netlist, else through Yosys. */
export async function readVerilog(source: Source, options: DesignOptions & AnalysisOptions): Promise<CircuitParts> {
  try {
    return readGateLevel(source, options);
  } catch (error) {
    const { libraries, ...rest } = options;
    if (!(error instanceof NotGateLevel) || libraries.some((library) => libraryKind(library) !== "verilog"))
      throw error;
    const { elaborate } = await import("../../synthesize/elaborate.js");
    const opened = new Map([source, ...libraries].map((each) => [each.file, each]));
    const forYosys = ({ file, text }: Source): { name: string; text: string } => ({ name: file, text });
    const circuit = await elaborate([source, ...libraries].map(forYosys), {
      ...rest,
      readInclude(path, from) {
        const included = opened.get(from.name)?.include(path);
        if (included) opened.set(included.file, included);
        return included && forYosys(included);
      },
    });
    if (error.place && error.place.file !== source.file)
      source.remarks.warn(`Yosys made the gates, because in ${error.place.file}:${error.place.line} ${error.message}`);
    for (const note of circuit.notes) source.remarks.note(note);
    return circuit;
  }
}
