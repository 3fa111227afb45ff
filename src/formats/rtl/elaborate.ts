import type { CircuitParts } from "../../circuit/circuit.js";
import type { AnalysisOptions } from "../../support/budget.js";
import { isSupply } from "../design/supplies.js";
import { isBuiltInCell } from "../library/built-in.js";
import { libraryKind } from "../library/library.js";
import type { Project } from "../project.js";
import { Source } from "../source.js";
import { checkDeclaredSize } from "./declared-size.js";
import { PULL_CELLS } from "./dialect.js";
import { readSources, type WordLevel } from "./front-end.js";
import { lower, type Origin } from "./lower.js";
import type { Definition } from "./outline.js";
import { plain, readRtlil } from "./rtlil.js";
import { select, type Selection } from "./select.js";
import { withWatchdog } from "./watchdog.js";

/** A user-defined primitive as a library of its own, on the lines where it stands. Yosys reads none. */
function libraryOf({ source, line, tokens }: Definition): Source {
  const last = tokens[tokens.length - 1];
  const content = "\n".repeat(line - 1) + source.text.slice(tokens[0].at, last.at + last.text.length);
  return new Source({ file: source.file, content }, source.remarks);
}

function checkDefined({ rtlil, files }: WordLevel, { top, used }: Selection): void {
  const design = readRtlil(rtlil);
  for (const { type, src, connections } of [...design.values()].flatMap(({ cells }) => cells)) {
    const name = plain(type);
    if (name === type || design.has(type) || used.has(name) || PULL_CELLS.includes(name) || isBuiltInCell(name))
      continue;
    const { source, line } = files.lineIn(src) ?? top;
    if (![...connections.keys()].every(isSupply)) {
      const hint = 'list the file that defines it, or give it as a library: with library = "cells.v"';
      throw source.error(`the module ${name} is not defined`, line, { word: name, hint });
    }
    source.remarks.note(`${name} is not defined and is only on supplies, so it is left out`);
  }
}

/** Verilog or SystemVerilog as a circuit. Registers keep their names, their encoding and their initial values. */
export async function elaborate(
  project: Project,
  options: AnalysisOptions = {},
  adjust?: Origin["adjust"],
): Promise<CircuitParts> {
  const verilog = project.libraries.filter((library) => libraryKind(library) === "verilog");
  const others = project.libraries.filter((library) => !verilog.includes(library));
  const selection = select(project, verilog);
  const { top } = selection;
  checkDeclaredSize(top, project.parameters);
  options.onProgress?.({ task: `elaborating ${top.name}`, done: 0 });
  const wordLevel = await withWatchdog(
    (signal) => readSources(project, selection, signal),
    options,
    top.source.place(top.line),
  );
  if (others.length === 0) checkDefined(wordLevel, selection);
  const definitions = [...selection.used.values()];
  const primitives = definitions.filter(({ kind }) => kind === "primitive").map(libraryOf);
  return lower(wordLevel, { top, definitions, adjust, cells: [...primitives, ...others] }, project, options);
}
