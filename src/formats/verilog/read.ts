import type { CircuitParts } from "../../circuit/circuit.js";
import { byName } from "../design/hierarchy.js";
import { assemble, type DesignOptions } from "../library/library.js";
import type { Project } from "../project.js";
import type { Source } from "../source.js";
import { chooseTop, namedTop } from "../top.js";
import type { VerilogModule } from "./module-reader.js";
import { readModules } from "./modules.js";
import { type Macros, NotGateLevel } from "./tokens.js";

function topOf(modules: readonly VerilogModule[], main: Source): VerilogModule {
  const defined = new Set(modules.map(({ name }) => name));
  const candidates = modules.map((module) => {
    const { name, source, line, hasPorts, isCell, blackBox, refusal } = module;
    const uses = refusal ? new Set([...module.uses].filter((word) => defined.has(word))) : module.uses;
    return { module, name, source, line, hasPorts, isCell: isCell || blackBox, uses };
  });
  try {
    return chooseTop(candidates, main).module;
  } catch (error) {
    // What a module instantiates is certain only if it could be read.
    const unread = modules.flatMap(({ refusal, isCell, hasPorts }) => (isCell || !hasPorts ? [] : (refusal?.() ?? [])));
    throw unread.find((refusal) => refusal instanceof NotGateLevel) ?? error;
  }
}

/** Structural Verilog, gate for gate. Throws `NotGateLevel` for anything more. */
export function readGateLevel(source: Source, options: DesignOptions & Partial<Project>): CircuitParts {
  const { top, sources = [source], defines = {} } = options;
  for (const each of sources) each.checkLineCount("gates", /(?:n?and|n?or|xn?or|not|buf|assign)\b/);
  const macros: Macros = new Map(Object.entries(defines));
  const modules = sources.flatMap((each) => readModules(each, macros));
  const { name } = top === undefined ? topOf(modules, source) : namedTop(modules, top, source);
  const module = byName(modules).get(name) as VerilogModule;
  // The ISCAS files sort the names in a module's head, and declare them in the order of the .bench form.
  module.declared.forEach((port, i) => (module.ports[i] = port));
  const { netlist, design } = assemble(module, modules, { ...options, hdl: true });
  return { netlist, design };
}
