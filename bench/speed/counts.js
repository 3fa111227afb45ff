// The four counts of a netlist against a copy with one wrong row. Prints how many rows and pins were counted.
import { resolvePatterns } from "../../src/circuit/patterns.js";
import { load } from "../../src/host/load.js";
import { inject } from "../../src/inject/inject.js";
import { simulateOutputs } from "../../src/simulate/packed.js";
import { countOnThreads } from "../../src/simulate/sensitize/counts.js";
import { Budget } from "../../src/support/budget.js";

const model = await load(process.argv[2]);
const chip = await inject(model, { kind: "random", of: "flip" });
const inputs = resolvePatterns(model, { patterns: Number(process.argv[3]) });
const { rows, pins } = await countOnThreads(
  model.netlist,
  inputs,
  simulateOutputs(chip, inputs),
  Budget.of({}, Infinity),
);
console.log((rows.counts.length + pins.length) / 4);
