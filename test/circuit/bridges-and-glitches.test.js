import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { NetlistBuilder } from "../../src/circuit/builder.js";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { faninsOf, fanoutCone, Op, sourceCount } from "../../src/circuit/netlist.js";
import { unpackVectors } from "../../src/circuit/vectors.js";
import { compare } from "../../src/compare/compare.js";
import { inject } from "../../src/inject/inject.js";
import { simulate } from "../../src/simulate/simulate.js";
import { Random } from "../../src/support/random.js";
import { allBits, functionOf, gateValue, step } from "../support/brute-force.js";
import { randomCircuit } from "../support/random-circuits.js";
import { errorOf, valueOf } from "../support/script.js";

/** Evaluates until nothing changes, with every reader of the two nets seeing the short. */
function bridged(netlist, [a, mode, b], input) {
  const driven = netlist.names.map((_, net) => Number(input[net] ?? 0));
  const short = () => ({ and: driven[a] & driven[b], or: driven[a] | driven[b], over: driven[a] })[mode];
  const seen = (net) => (net === a || net === b ? short() : driven[net]);
  for (let pass = 0; pass < 3; pass++) {
    for (let net = sourceCount(netlist); net < driven.length; net++)
      driven[net] = Number(gateValue(netlist.ops[net], netlist.covers[net], Array.from(faninsOf(netlist, net), seen)));
  }
  return Array.from(netlist.outputs, seen).join("");
}

test("a bridge is seen by all readers of both nets, and is refused exactly where it closes a loop", () => {
  const random = new Random();
  for (let round = 0; round < 300; round++) {
    const circuit = randomCircuit(random);
    const { netlist } = circuit;
    const [a, mode, b] = [random.below(14), random.pick(["and", "or", "over"]), random.below(14)];
    const apply = () =>
      applyFaults(circuit, [{ kind: "bridge", net: netlist.names[a], mode, other: netlist.names[b] }]);
    if (fanoutCone(netlist, b)[a] || (mode !== "over" && fanoutCone(netlist, a)[b]))
      expect(apply).toThrow(/loop|twice/);
    else expect(functionOf(apply().netlist)).toEqual(allBits(4).map((input) => bridged(netlist, [a, mode, b], input)));
  }
});

test("the error for a loop names the bridges on it, and only nets of the circuit", async () => {
  for (const faults of ["bridge a0 and p0", "[bridge a1 or b1, bridge a0 and p0]"]) {
    expect(await errorOf(`inject ${faults} into load "adder"`)).toMatch(
      /^(error: )?bridge a0 and p0 would close a combinational loop through a0 and p0$/m,
    );
  }
});

test("a probe reads the bridge, also where a net is named like it", async () => {
  const builder = new NetlistBuilder("clash");
  const [a, b, c] = ["a", "b", "c"].map((name) => builder.input(name));
  builder.output("y", builder.gate("a_and_b", Op.And, [a, b, c]));
  const bridge = { kind: "bridge", net: "a", mode: "and", other: "b" };
  const faulty = applyFaults(makeCircuit({ netlist: builder.build() }), [bridge]);
  const { runs } = await simulate(faulty, { patterns: ["110", "100"], probe: "a" });
  expect(unpackVectors(runs[0].probes.values)).toEqual(["1", "0"]);
});

test("a stuck input still drives its bridge", async () => {
  const outputs = (faults) => valueOf(`c = load "adder"\n(simulate inject ${faults} into c).outputs`);
  expect(await outputs("[stuck a0 at 1, bridge a0 or b1]")).toEqual(await outputs("[stuck a0 at 1, stuck b1 at 1]"));
});

test("random bridges and rewires together never close a loop", async () => {
  const random = new Random();
  const kinds = ["bridge", "rewire", "bridge"].map((of) => ({ kind: "random", of }));
  for (let round = 0; round < 50; round++)
    expect((await inject(randomCircuit(random), kinds, { random })).faults).toHaveLength(3);
});

test("a glitch lasts one cycle, for simulate and for compare", async () => {
  const random = new Random();
  for (let round = 0; round < 40; round++) {
    const circuit = randomCircuit(random, { inputs: 2, flipflops: 2 });
    const faulty = await inject(circuit, { kind: "random", of: "glitch" }, { random, cycles: [2, 3] });
    const [{ net, cycle }] = faulty.faults;
    const patterns = Array.from({ length: 6 }, () => random.bits(2));
    let state = "00";
    const expected = patterns.map((input, i) => {
      const { output, next } = step(circuit.netlist, input, state, i + 1 === cycle ? [net] : []);
      state = next;
      return output;
    });
    const run = await simulate(faulty, { patterns, start: "reset", against: circuit });
    expect(run.outputs).toEqual(expected);
    if (run.errors > 0) expect((await compare(circuit, faulty, { start: "reset" })).verdict).toBe("different");
  }
});

test("the new forms print as typed, and reserve no word", async () => {
  expect(await valueOf('[bridge a over "b[1]", glitch 7 at 2] == ["bridge a over \\"b[1]\\"", "glitch 7 at 2"]')).toBe(
    true,
  );
  expect(await valueOf("bridge = true\nglitch = false\nover = true\nbridge and over or glitch")).toBe(true);
  expect(await errorOf('inject random flip into (load "adder") with cycles = 1..3')).toMatch(/only to a random upset/);
});
