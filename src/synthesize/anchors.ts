import type { Circuit } from "../circuit/circuit.js";
import { lowerNetlist, wordLogic } from "../circuit/lower.js";
import { nextStateNets, sourceCount } from "../circuit/netlist.js";
import { Random } from "../support/random.js";

const ROUNDS_OF_32_PATTERNS = 128;

/**
 * The flip-flops of a hardened circuit that may never leave their reset value. Synthesis folds such a one into a
 * constant whatever its attributes say, unless its input comes through a boundary that it cannot see past.
 * Random patterns decide, which errs on the safe side: an anchor that was not needed costs nothing.
 */
export function flipflopsToAnchor({ netlist, reset, protection }: Circuit): number[] {
  const [random, next] = [new Random(), nextStateNets(netlist)];
  let idle = Array.from({ length: protection?.wordLength ?? 0 }, (_, bit) => bit);
  for (let round = 0; round < ROUNDS_OF_32_PATTERNS && idle.length > 0; round++) {
    const sources = Array.from({ length: sourceCount(netlist) }, () => random.word());
    const values = lowerNetlist(wordLogic, netlist, sources);
    idle = idle.filter((bit) => {
      const rest = reset[bit] === "1" ? -1 : 0;
      return (~(values[netlist.inputCount + bit] ^ rest) & (values[next[bit]] ^ rest)) === 0;
    });
  }
  return idle;
}
