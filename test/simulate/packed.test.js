import { describe, expect, test } from "vitest";
import { NetlistBuilder } from "../../src/circuit/builder.js";
import { makeCircuit, startState } from "../../src/circuit/circuit.js";
import { Op } from "../../src/circuit/netlist.js";
import { randomVectors } from "../../src/circuit/patterns.js";
import { packVectors, unpackVectors } from "../../src/circuit/vectors.js";
import { netlistTrace, simulateNets, simulateOutputs } from "../../src/simulate/packed.js";
import { plainTrace } from "../../src/simulate/plain/simulate.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { response, step } from "../support/brute-force.js";
import { anyCircuit, awkwardNetlist, somePatterns } from "./circuits.js";

describe("packed simulation", () => {
  test("the plain engine follows the definitions in two values", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 100; trial++) {
      const circuit = awkwardNetlist(random, { flipflops: random.below(4) });
      const [patterns, start] = [somePatterns(random, circuit, 40, 0), random.bits(circuit.flipflops.length)];
      const { outputs } = finish(plainTrace(circuit, patterns, start));
      expect(unpackVectors(outputs)).toEqual(response(circuit.netlist, unpackVectors(patterns), start));
    }
  });

  test("the kernels equal the plain engine, bit for bit", () => {
    const random = new Random(2);
    for (let trial = 0; trial < 300; trial++) {
      const circuit = anyCircuit(random, trial);
      const patterns = somePatterns(random, circuit, random.pick([0, 1, 33, 128, 129, 420]), random.pick([0, 0, 10]));
      const start = startState(circuit, random.pick([undefined, "reset", "unknown"]));
      expect(finish(netlistTrace(circuit, patterns, start))).toEqual(finish(plainTrace(circuit, patterns, start)));
    }
  });

  test("a bit that is known holds for every value of the unknown ones", () => {
    const random = new Random(3);
    let known = 0;
    for (let trial = 0; trial < 100; trial++) {
      const circuit = awkwardNetlist(random, { flipflops: 3 });
      const patterns = somePatterns(random, circuit, 10, 20);
      const settled = unpackVectors(patterns).map((row) => row.replaceAll("x", () => random.bits(1)));
      const outputs = unpackVectors(simulateOutputs(circuit, patterns, "unknown")).join();
      expect(response(circuit.netlist, settled, random.bits(3)).join()).toMatch(
        new RegExp(outputs.replaceAll("x", ".")),
      );
      known += outputs.replace(/[x,]/g, "").length;
    }
    expect(known).toBeGreaterThan(500);
  });

  test("a look-up table is unknown only if the unknown input matters", () => {
    const builder = new NetlistBuilder("mux");
    const pins = ["s", "a", "b"].map((name) => builder.input(name));
    builder.output("y", builder.gate("y", { width: 3, value: 1, cubes: ["11-", "0-1"] }, pins));
    const outputs = simulateOutputs(makeCircuit({ netlist: builder.build() }), packVectors(["x11", "x00", "x10"], 3));
    expect(unpackVectors(outputs)).toEqual(["1", "0", "x"]);
  });

  test("every net can be read, with the flip-flops as inputs", () => {
    const random = new Random(4);
    const { netlist } = awkwardNetlist(random, { flipflops: 3 });
    const sources = randomVectors(netlist.inputCount + 3, 150, random);
    const wanted = unpackVectors(sources).map((row) => step(netlist, row).values.join(""));
    expect(unpackVectors(simulateNets(netlist, sources))).toEqual(wanted);
  });

  test("a chain far deeper than the call stack", () => {
    const builder = new NetlistBuilder("chain");
    const [a, b] = [builder.input("a"), builder.input("b")];
    let net = a;
    for (let i = 0; i < 100_001; i++) net = builder.gate(`g${i}`, Op.Xor, [net, b]);
    builder.output("y", net);
    const outputs = simulateOutputs(
      makeCircuit({ netlist: builder.build() }),
      packVectors(["00", "01", "10", "11"], 2),
    );
    expect(unpackVectors(outputs)).toEqual(["0", "1", "1", "0"]);
  });
});
