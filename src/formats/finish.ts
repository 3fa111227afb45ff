import type { NetlistBuilder } from "../circuit/builder.js";
import type { Netlist } from "../circuit/netlist.js";
import type { Source } from "./source.js";

/** Builds the netlist that a reader collected, and passes on the builder's warnings. */
export function finishNetlist(builder: NetlistBuilder, source: Source): Netlist {
  const netlist = builder.build();
  if (netlist.outputs.length === 0) {
    if (netlist.names.length === 0) throw source.error(`${source.file} holds no circuit`, 1);
    source.remarks.warn(`${netlist.name} has no outputs`);
  }
  for (const warning of builder.warnings) source.remarks.warn(warning);
  return netlist;
}
