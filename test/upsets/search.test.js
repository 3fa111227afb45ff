import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { NetlistBuilder } from "../../src/circuit/builder.js";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { Op } from "../../src/circuit/netlist.js";
import { simulate } from "../../src/simulate/simulate.js";
import { AigSolver } from "../../src/solve/aig-solver.js";
import { flatten } from "../../src/statespace/reachable/flat-machine.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { BoundedSearch } from "../../src/upsets/bounded.js";
import { classifyUpsets } from "../../src/upsets/classify-upsets.js";
import { ParityAig } from "../../src/upsets/parity-aig.js";
import { flipped } from "../harden/support.js";
import { allBits, step } from "../support/brute-force.js";
import { randomCircuit } from "../support/random-circuits.js";

const KEY = "1011001110001111010100101101";

/** `secret` shows only after the key has been given twice running; `unused` never does. */
function safe() {
  const builder = new NetlistBuilder("safe");
  const inputs = Array.from(KEY, (_, i) => builder.input(`k${i}`));
  const fits = builder.gate("fits", { width: KEY.length, cubes: [KEY], value: 1 }, inputs);
  const [secret, unused] = ["secret", "unused"].map((name) => builder.flipflop(name, builder.net(name), "0"));
  const armed = builder.flipflop("armed", fits, "0");
  builder.gate("never", Op.And, [unused, builder.gate("not_fits", Op.Not, [fits]), fits]);
  builder.output(
    "y",
    builder.gate("y", Op.Or, [builder.gate("shown", Op.And, [armed, fits, secret]), builder.net("never")]),
  );
  return makeCircuit({ netlist: builder.build() });
}

test("the search finds what random strikes cannot, and its risk is small but not 0", async () => {
  const circuit = safe();
  const { faults, ranking } = await classifyUpsets(circuit, { engine: "symbolic" });
  expect(faults.map((row) => row.class)).toEqual(["silent", "masked", "masked"]);
  const struck = await simulate(applyFaults(circuit, faults[0].faults), { patterns: faults[0].test, start: "reset" });
  expect(struck.outputs.at(-1)).toBe("1");
  expect(ranking[0].risk).toBeGreaterThan(0);
  expect(ranking[0].risk).toBeLessThan(1);
});

test("a workload gives the risk, and sites choose the flip-flops", async () => {
  const patterns = [KEY, KEY, "0".repeat(KEY.length), KEY];
  const { ranking, notes } = await classifyUpsets(safe(), { engine: "symbolic", patterns, sites: ["secret"] });
  expect(ranking).toMatchObject([{ flipflop: "secret", risk: 50 }]);
  expect(notes.join()).toContain("4 strikes on each flip-flop under the given patterns");
});

/** `y` shows `q` while `c` is 1, and always once `t` has risen after the first cycle. Nothing shows `idle`. */
function gated() {
  const builder = new NetlistBuilder("gated");
  const [c, zero, one] = [builder.input("c"), builder.gate("zero", Op.Tie0, []), builder.gate("one", Op.Tie1, [])];
  builder.flipflop("idle", zero, "0");
  const [q, t] = [builder.flipflop("q", zero, "0"), builder.flipflop("t", one, "0")];
  builder.output("y", builder.gate("y", Op.And, [q, builder.gate("enable", Op.Or, [c, t])]));
  return makeCircuit({ netlist: builder.build() });
}

test("the risk of a flip-flop does not depend on which others are struck", async () => {
  for (const sites of [undefined, ["q"], ["q", "t"]]) {
    const { ranking } = await classifyUpsets(gated(), { engine: "symbolic", patterns: ["0", "0", "0", "0"], sites });
    expect(ranking[0]).toMatchObject({ flipflop: "q", risk: 75 });
  }
});

test("bounded search gives its sequence where the goals of two cycles make one multiplexer", () => {
  const { patterns, strike } = finish(new BoundedSearch(flatten(gated()), "000").silent([1], 2, Infinity));
  expect(patterns).toHaveLength(strike + 1);
  if (strike === 0) expect(patterns).toEqual(["1"]);
});

test("an unknown has no risk", async () => {
  expect((await classifyUpsets(safe(), { budget: 0 })).ranking.map(({ risk }) => risk)).toEqual([null, null, null]);
});

test("bounded search finds a sequence exactly where one of three cycles exists", () => {
  const [random, seen] = [new Random(3), new Set()];
  for (let trial = 0; trial < 30; trial++) {
    const circuit = randomCircuit(random, { inputs: 2, flipflops: 4, gates: 12 });
    const start = random.bits(4);
    const bounded = new BoundedSearch(flatten(circuit), start);
    for (let bit = 0; bit < 4; bit++) {
      const shows = (patterns, strike) => {
        let [good, struck] = [{ next: start }, { next: start }];
        return patterns.map((pattern, cycle) => {
          good = step(circuit.netlist, pattern, good.next);
          struck = step(circuit.netlist, pattern, cycle === strike ? flipped(struck.next, [bit]) : struck.next);
          return good.output !== struck.output;
        });
      };
      const exists = allBits(6).some((bits) =>
        [0, 1, 2].some((strike) => shows(bits.match(/../g), strike).includes(true)),
      );
      const found = finish(bounded.silent([bit], 3, Infinity));
      expect(found !== undefined && shows(found.patterns, found.strike).at(-1)).toBe(exists);
      seen.add(exists);
    }
  }
  expect(seen.size).toBe(2);
});

test("a sum that is constant only by the function of its terms is folded, and a rarely true one is not", () => {
  const aig = new ParityAig();
  const [a, b, c, ...wide] = aig.inputs(33);
  const [one, same, rare] = [aig.and(a, aig.and(b, c)), aig.and(aig.and(a, b), c), aig.every(wide)];
  const [end, sums] = [aig.size, () => [aig.xor(one, same), aig.xor(aig.xor(one, rare), same)]];
  expect(sums()[0]).not.toBe(0);
  expect(finish(aig.foldConstantSums(new AigSolver(aig), end))).toBe(true);
  expect(sums().map((literal) => literal > 1)).toEqual([false, true]);
});
