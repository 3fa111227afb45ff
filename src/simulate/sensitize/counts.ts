// For every row and pin of a combinational netlist, how many patterns are erroneous or ok, and sensitize it or
// not. `inputs` are all known. An output is ignored, on both counts, wherever `expected` is unknown.
import type { Netlist } from "../../circuit/netlist.js";
import type { Vectors } from "../../circuit/vectors.js";
import type { Budget } from "../../support/budget.js";
import { reporting, type Steps } from "../../support/steps.js";
import { WorkerPool } from "../threads/worker-pool.js";
import { Counter, type Counts } from "./counter.js";
import { blockProgress, sensitizeJob, sensitizeOn } from "./job.js";
import { BLOCK_WORDS } from "./machine.js";
import { compileMacros } from "./macro-program.js";

export type { Counts };

/** The blocks of one round wait in memory until they are counted. */
const BLOCKS_IN_A_ROUND = 16;

export function* countSteps(netlist: Netlist, inputs: Vectors, expected: Vectors): Steps<Counts> {
  const counter = new Counter(netlist, compileMacros(netlist), inputs, expected);
  for (let block = 0; block * BLOCK_WORDS < inputs.words; block++) {
    const progress = blockProgress(inputs, block);
    const sensitized = yield* reporting(counter.machine.sensitize(inputs, expected, block), progress);
    yield* reporting(counter.add(block, sensitized), progress);
    yield progress;
  }
  return counter.result();
}

/** The same on threads. Gives nothing if the budget runs out. */
export async function countOnThreads(
  netlist: Netlist,
  inputs: Vectors,
  expected: Vectors,
  budget: Budget,
): Promise<Counts | undefined> {
  const shared = { program: compileMacros(netlist), inputs, expected };
  const counter = new Counter(netlist, shared.program, inputs, expected);
  const pool = new WorkerPool(sensitizeJob, shared, budget, sensitizeOn(counter.machine, shared));
  const blockCount = Math.ceil(inputs.words / BLOCK_WORDS);
  try {
    for (let first = 0; first < blockCount; first += BLOCKS_IN_A_ROUND) {
      const blocks = Array.from({ length: Math.min(BLOCKS_IN_A_ROUND, blockCount - first) }, (_, i) => first + i);
      const results = await pool.map(blocks, (done) => blockProgress(inputs, first + done));
      for (const [i, sensitized] of results.entries()) {
        if (!sensitized) return undefined;
        await budget.finish(
          reporting(counter.add(first + i, sensitized), blockProgress(inputs, first + blocks.length)),
        );
      }
    }
    return counter.result();
  } finally {
    pool.close();
  }
}
