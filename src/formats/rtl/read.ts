import type { CircuitParts } from "../../circuit/circuit.js";
import type { AnalysisOptions } from "../../support/budget.js";
import type { Project } from "../project.js";
import { readGateLevel } from "../verilog/read.js";
import { NotGateLevel } from "../verilog/tokens.js";

/** Verilog or SystemVerilog: gate for gate where it is a netlist, else through Yosys. */
export async function readVerilog(project: Project, options: AnalysisOptions): Promise<CircuitParts> {
  const { main, libraries, parameters, findModule } = project;
  let reason: NotGateLevel | undefined;
  try {
    if (Object.keys(parameters).length === 0 && !findModule) return readGateLevel(main, project);
  } catch (error) {
    if (!(error instanceof NotGateLevel)) throw error;
    reason = error;
  }
  const { elaborate } = await import("./elaborate.js");
  const parts = await elaborate(project, options);
  const place = reason?.place;
  if (place && libraries.some(({ file }) => file === place.file))
    main.remarks.warn(`Yosys made the gates, because in ${place.file}:${place.line} ${reason?.message}`);
  return parts;
}
