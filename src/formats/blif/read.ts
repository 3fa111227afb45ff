import type { CircuitParts, StateCode } from "../../circuit/circuit.js";
import { type Netlist, sourceCount } from "../../circuit/netlist.js";
import { flatten } from "../design/flatten.js";
import { byName, moduleNamed, usedModules } from "../design/hierarchy.js";
import type { Module } from "../design/module.js";
import { netlistOf } from "../design/netlist.js";
import type { KissReader } from "../kiss/read.js";
import type { Source } from "../source.js";
import { type Model, readModels } from "./models.js";

function isOnlyTable(model: Model): model is Model & { table: KissReader } {
  return model.table !== undefined && model.gates.length + model.flipflops.length + model.instances.length === 0;
}

function tableOf(model: Model & { table: KissReader }): CircuitParts {
  for (const [keyword, direction] of [[".ilb", "input"] as const, [".ob", "output"] as const]) {
    const names = model.portNets(direction).map((net) => model.names[net]);
    if (names.length > 0) model.table.header.label(keyword, names, model.line);
  }
  return model.table.parts(model.name);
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
export function readBlif(source: Source, { top }: { readonly top?: string }): CircuitParts {
  const models = readModels(source);
  if (models.length === 0) throw source.error(`${source.file} holds no model`, 1);
  const model = top === undefined ? models[0] : (moduleNamed(models, top) as Model);
  if (isOnlyTable(model)) return tableOf(model);
  const cells = byName(models);
  const findCell = (name: string): Module | undefined => cells.get(name);
  usedModules(model, findCell);
  const netlist = netlistOf(flatten(model, findCell));
  return { netlist, codes: stateCodes(model, netlist) };
}
