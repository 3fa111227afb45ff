import { busesOf } from "../../../circuit/buses.js";
import { Aig } from "../../../solve/aig.js";
import { AigSolver } from "../../../solve/aig-solver.js";
import { netLiterals } from "../../../solve/lower.js";
import { randomWords, simulateWord, wordOf } from "../../../solve/words.js";
import { Random } from "../../../support/random.js";
import type { Flipflop, Wiring } from "./wiring.js";

const ROUNDS_OF_32_PATTERNS = 12;
const CONFLICTS = 200;

/**
 * The flip-flops that synthesis drops whatever their attributes say: those that can never leave a value that they may
 * start with, and those that can never part from the next bit of their bus, as in a sign extension.
 */
export function foldableFlipflops({ logic }: Wiring, flipflops: readonly Flipflop[]): Set<Flipflop> {
  const [aig, random] = [new Aig(), new Random()];
  const sources = aig.inputs(logic.inputCount);
  const nets = netLiterals(aig, logic, sources);
  let suspects = flipflops.flatMap((flipflop) =>
    [0, 1].flatMap((value) => {
      const [holds, leaves] = [nets[flipflop.output] ^ value ^ 1, nets[flipflop.data] ^ value];
      return flipflop.powerup === String(1 - value) ? [] : { flipflop, change: aig.and(holds, leaves) };
    }),
  );
  for (const { places } of busesOf(flipflops.map(({ output }) => logic.names[output]))) {
    for (let i = 1; i < places.length; i++) {
      const [flipflop, below] = [flipflops[places[i - 1]], flipflops[places[i]]];
      const [apart, parting] = (["output", "data"] as const).map((pin) =>
        aig.xor(nets[flipflop[pin]], nets[below[pin]]),
      );
      suspects.push({ flipflop, change: aig.and(aig.not(apart), parting) });
    }
  }
  const values = new Int32Array(aig.size);
  for (let round = 0; round < ROUNDS_OF_32_PATTERNS; round++) {
    values.set(randomWords(sources.length, round, random), 1);
    simulateWord(aig, values);
    suspects = suspects.filter(({ change }) => wordOf(values, change) === 0);
  }
  const solver = new AigSolver(aig);
  return new Set(
    suspects.flatMap(({ flipflop, change }) => (solver.solve([change], CONFLICTS) === "sat" ? [] : flipflop)),
  );
}
