import type { Circuit } from "../circuit/circuit.js";
import { holding } from "../circuit/held-circuit.js";
import { depthOf, findNet, type Netlist, Op } from "../circuit/netlist.js";
import { NetlistBuilder } from "../circuit/builder.js";
import type { Scheme } from "../circuit/protection.js";
import { type AnalysisOptions, Budget, type Progress } from "../support/budget.js";
import { memoized } from "../support/memo.js";
import { type Tagged, tagged } from "../support/tag.js";
import { flipflopsToAnchor } from "../synthesize/anchors.js";
import { gateOf } from "../synthesize/cells.js";
import { type BlifModel, checkLutInputs, logicLines, numbered, synthesizeModel } from "../synthesize/map.js";
import type { YosysModule } from "../synthesize/yosys.js";

/** A cost is never cut short, so it takes no budget. */
export interface CostOptions extends Omit<AnalysisOptions, "budget"> {
  /** The inputs of a look-up table. Default: 4. */
  readonly lut?: number;
}

/** What synthesis leaves of a circuit. */
export interface Cost {
  readonly flipflops: number;
  readonly luts: number;
  /** The most look-up tables on a path within one cycle. */
  readonly depth: number;
}

export interface CostRow extends Cost {
  /** The circuit's name before it was hardened. */
  readonly circuit: string;
  readonly scheme: Scheme | null;
  readonly encoding: string | null;
}

export interface CostTable extends Tagged<"CostTable"> {
  readonly lut: number;
  readonly rows: readonly CostRow[];
}

const DEFAULT_LUT_INPUTS = 4;
const knownCosts = memoized<Netlist, Map<number, Cost>>(() => new Map());

/** An asynchronous reset goes to a pin of the flip-flops, and so needs no look-up table. */
function withoutAsynchronousResets(circuit: Circuit): Circuit {
  const { resets, inputs, design } = circuit;
  const asynchronous = resets.filter(({ input }) => design?.asynchronousInputs.includes(input));
  return holding(circuit, new Map(asynchronous.map(({ input, active }) => [inputs.indexOf(input), active ? 0 : 1])));
}

/** The circuit as its HDL presents it to synthesis. An anchor is a path out through a port and back in. */
function modelOf(circuit: Circuit): BlifModel {
  const { netlist, name } = withoutAsynchronousResets(circuit);
  const anchored = flipflopsToAnchor(circuit);
  const cuts = circuit.protection?.barriers.flatMap((barrier) => findNet(netlist, barrier) ?? []) ?? [];
  const latches = circuit.flipflops.map((_, bit) => {
    const next = anchored.includes(bit) ? `a${bit}` : `d${bit}`;
    return `.latch ${next} s${netlist.inputCount + bit} re clock ${netlist.powerup[bit].replace("x", "2")}`;
  });
  return {
    name,
    inputs: [
      "clock",
      ...numbered("s", netlist.inputCount),
      ...anchored.map((bit) => `a${bit}`),
      ...numbered("y", cuts.length),
    ],
    outputs: [
      ...numbered("o", netlist.outputs.length),
      ...anchored.map((bit) => `d${bit}`),
      ...numbered("x", cuts.length),
    ],
    lines: [...logicLines(netlist, cuts), ...latches],
  };
}

function measure(module: YosysModule): Cost {
  const cells = Object.values(module.cells);
  const luts = cells.flatMap((cell) => gateOf(cell) ?? []);
  const driven = new Set(luts.map(({ output }) => output));
  const builder = new NetlistBuilder("luts");
  for (const { pins, output } of luts) {
    const fanins = pins.map((pin) => builder.net(driven.has(pin) ? `n${pin}` : "source"));
    builder.gate(`n${output}`, Op.And, fanins);
  }
  builder.input("source");
  return {
    flipflops: cells.filter(({ type }) => /dff/i.test(type)).length,
    luts: luts.length,
    depth: depthOf(builder.build()),
  };
}

export async function synthesizedCost(
  circuit: Circuit,
  budget: Budget,
  progress: Progress,
  lut: number = DEFAULT_LUT_INPUTS,
): Promise<Cost> {
  const known = knownCosts(circuit.netlist);
  let found = known.get(lut);
  if (!found) {
    const commands = ["setattr -set keep 1 t:$dff", `abc -lut ${lut}`, "opt -fast -purge"];
    found = measure(await synthesizeModel(modelOf(circuit), commands, budget, progress));
    known.set(lut, found);
  }
  return found;
}

/** The cost of each circuit, with Yosys started once for them all. A circuit is never synthesized twice. */
export async function costs(circuits: readonly Circuit[], options: CostOptions = {}): Promise<Cost[]> {
  if (options.lut !== undefined) checkLutInputs(options.lut);
  const budget = Budget.of(options);
  const found: Cost[] = [];
  for (const circuit of circuits) {
    const progress = { task: "synthesizing", done: found.length, total: circuits.length };
    found.push(await synthesizedCost(circuit, budget, progress, options.lut));
  }
  return found;
}

/** The flip-flops, look-up tables and depth that Yosys and ABC leave of `circuit`. */
export async function cost(circuit: Circuit, options: CostOptions = {}): Promise<Cost> {
  return (await costs([circuit], options))[0];
}

/** The costs of `circuits`, each with its scheme and encoding. */
export async function costTable(circuits: readonly Circuit[], options: CostOptions = {}): Promise<CostTable> {
  const rows = (await costs(circuits, options)).map((found, i) => {
    const { name, protection } = circuits[i];
    const circuit = protection?.machine.name ?? name;
    return { circuit, scheme: protection?.scheme ?? null, encoding: protection?.encoding ?? null, ...found };
  });
  return tagged("CostTable", { lut: options.lut ?? DEFAULT_LUT_INPUTS, rows });
}
