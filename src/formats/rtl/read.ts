import type { CircuitParts } from "../../circuit/circuit.js";
import type { AnalysisOptions } from "../../support/budget.js";
import { libraryKind } from "../library/library.js";
import type { Project } from "../project.js";
import { readGateLevel } from "../verilog/read.js";
import { NotGateLevel } from "../verilog/tokens.js";

/** Verilog or SystemVerilog: gate for gate where it is a netlist, else through Yosys. */
export async function readVerilog(project: Project, options: AnalysisOptions): Promise<CircuitParts> {
  const { main, sources, libraries, parameters, findModule } = project;
  let reason: NotGateLevel | undefined;
  try {
    if (Object.keys(parameters).length === 0 && !findModule) return readGateLevel(main, project);
  } catch (error) {
    if (!(error instanceof NotGateLevel) || libraries.some((library) => libraryKind(library) !== "verilog"))
      throw error;
    reason = error;
  }
  const { elaborate } = await import("./elaborate.js");
  const circuit = await elaborate(project, options);
  const place = reason?.place;
  if (place && !sources.some(({ file }) => file === place.file))
    main.remarks.warn(`Yosys made the gates, because in ${place.file}:${place.line} ${reason?.message}`);
  for (const note of circuit.notes) main.remarks.note(note);
  return circuit;
}
