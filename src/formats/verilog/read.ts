import type { CircuitParts } from "../../circuit/circuit.js";
import { moduleNamed } from "../design/hierarchy.js";
import { assemble, type DesignOptions } from "../library/library.js";
import type { Project } from "../project.js";
import type { Source } from "../source.js";
import { chooseTop } from "../top.js";
import { readModules, type VerilogModule } from "./modules.js";
import { type Macros, NotGateLevel } from "./tokens.js";

function topOf(modules: readonly VerilogModule[], main: Source): VerilogModule {
  // What a module instantiates is known only if it could be read.
  for (const { refusal, isCell, hasPorts } of modules) {
    const error = isCell || !hasPorts ? undefined : refusal?.();
    if (error instanceof NotGateLevel) throw error;
  }
  const candidates = modules.map((module) => {
    const { name, source, line, hasPorts, isCell, blackBox, instances } = module;
    const uses = new Set(instances.map(({ cell }) => cell));
    return { module, name, source, line, hasPorts, isCell: isCell || blackBox, uses };
  });
  return chooseTop(candidates, main).module;
}

/** Structural Verilog, gate for gate. Throws `NotGateLevel` for anything more. */
export function readGateLevel(source: Source, options: DesignOptions & Partial<Project>): CircuitParts {
  const { top, sources = [source], defines = {} } = options;
  for (const each of sources) each.checkLineCount("gates", /(?:n?and|n?or|xn?or|not|buf|assign)\b/);
  const macros: Macros = new Map(Object.entries(defines));
  const modules = sources.flatMap((each) => readModules(each, macros));
  const module = top === undefined ? topOf(modules, source) : moduleNamed(modules, top, source);
  // The ISCAS files sort the names in a module's head, and declare them in the order of the .bench form.
  module.declared.forEach((port, i) => (module.ports[i] = port));
  const { netlist, design } = assemble(module, modules, { ...options, hdl: true });
  return { netlist, design };
}
