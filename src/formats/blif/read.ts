import type { CircuitParts, StateCode } from "../../circuit/circuit.js";
import { type Netlist, sourceCount } from "../../circuit/netlist.js";
import type { KissReader } from "../kiss/read.js";
import { assemble, type DesignOptions } from "../library/library.js";
import type { Source } from "../source.js";
import { namedTop } from "../top.js";
import type { Model } from "./model.js";
import { readModels } from "./models.js";

function tableOf(model: Model, table: KissReader): CircuitParts {
  for (const [keyword, direction] of [[".ilb", "input"] as const, [".ob", "output"] as const]) {
    const names = model.portNets(direction).map((net) => model.names[net]);
    if (names.length > 0) table.header.label(keyword, names, model.line);
  }
  return table.parts(model.name);
}

/** The states' names, where the model keeps the table that its logic was made from. */
function stateCodes({ table, latchOrder }: Model, netlist: Netlist): StateCode[] | undefined {
  if (!table || !latchOrder) return undefined;
  const states = table.states();
  const codes = table.codesOf(states);
  const bits = netlist.names.slice(netlist.inputCount, sourceCount(netlist)).map((name) => latchOrder.indexOf(name));
  if (codes?.[0].length !== bits.length || latchOrder.length !== bits.length || bits.includes(-1)) return undefined;
  return states.map((state, i) => ({ state, code: bits.map((bit) => codes[i][bit]).join("") }));
}

/** Berkeley's logic interchange format. The first model is the circuit, unless `top` names another. */
export function readBlif(source: Source, options: DesignOptions): CircuitParts {
  const { top } = options;
  source.checkLineCount("gates", /\.(?:names|gate|subckt)\s/);
  const models = readModels(source);
  if (models.length === 0) throw source.error(`${source.file} holds no model`, 1);
  const model = top === undefined ? models[0] : namedTop(models, top, source);
  const user = top === undefined && models.find((other) => other.instances.some(({ cell }) => cell === model.name));
  if (user)
    source.remarks.warn(
      `the first model, ${model.name}, is the circuit, although ${user.name} uses it; top chooses another`,
    );
  if (model.isOnlyTable) return tableOf(model, model.table as KissReader);
  const { netlist, design } = assemble(model, models, options);
  const saysMore = design.edges.length > 1 || design.asynchronous.length > 0;
  return { netlist, design: saysMore ? design : undefined, codes: stateCodes(model, netlist) };
}
