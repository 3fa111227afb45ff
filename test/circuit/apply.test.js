import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { faninsOf, nextStateNets, sourceCount } from "../../src/circuit/netlist.js";
import { siteOf } from "../../src/circuit/sites.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { Random } from "../../src/support/random.js";
import { allBits, functionOf, gateValue, step } from "../support/brute-force.js";
import { randomCircuit } from "../support/random-circuits.js";
import { errorOf, valueOf } from "../support/script.js";

/** One cycle with the value forced where the fault sits, and the netlist left as it is. */
function forcedStep(netlist, sources, site, value) {
  const values = [];
  const pin = (index) => (site.pin === index ? value : values[netlist.fanins[index]]);
  netlist.names.forEach((_, net) => {
    const pins = () => Array.from(faninsOf(netlist, net), (_, i) => pin(netlist.faninStart[net] + i));
    const own = net < sourceCount(netlist) ? sources[net] : gateValue(netlist.ops[net], netlist.covers[net], pins());
    values.push(site.at === "stem" && site.net === net ? value : Number(own));
  });
  return {
    output: Array.from(netlist.outputs, (net, i) => (site.output === i ? value : values[net])).join(""),
    next: Array.from(nextStateNets(netlist), (_, i) => pin(i)).join(""),
  };
}

const behaviour = (netlist) =>
  allBits(sourceCount(netlist))
    .map((bits) => step(netlist, bits))
    .map(({ output, next }) => output + next)
    .join();

test("a built-in stuck-at fault acts as the forced value does, and keeps the ports and macros", () => {
  const random = new Random(4);
  for (let trial = 0; trial < 20; trial++) {
    const circuit = randomCircuit(random, { inputs: 3, flipflops: trial % 3, gates: 7 });
    for (const fault of stuckFaults(circuit.netlist, { collapsed: false })) {
      const faulty = applyFaults(circuit, [fault]);
      const forced = allBits(sourceCount(circuit.netlist)).map((bits) =>
        forcedStep(circuit.netlist, bits, siteOf(circuit.netlist, fault), fault.value),
      );
      expect(behaviour(faulty.netlist)).toBe(forced.map(({ output, next }) => output + next).join());
      expect([faulty.inputs, faulty.outputs, faulty.flipflops, faulty.macros]).toEqual([
        circuit.inputs,
        circuit.outputs,
        circuit.flipflops,
        circuit.macros,
      ]);
    }
  }
});

test("collapsing loses no faulty behaviour", () => {
  const random = new Random(5);
  for (let trial = 0; trial < 20; trial++) {
    const circuit = randomCircuit(random, { inputs: 3, flipflops: trial % 2, gates: 7 });
    const [few, all] = [true, false].map((collapsed) => stuckFaults(circuit.netlist, { collapsed }));
    const behaviours = (faults) => new Set(faults.map((fault) => behaviour(applyFaults(circuit, [fault]).netlist)));
    expect(behaviours(few)).toEqual(behaviours(all));
    expect(few.length).toBeLessThan(all.length);
  }
});

const injected = (faults) => valueOf(`inject ${faults} into load "four-macros"`);
const pinsOf = ({ netlist }, name) =>
  Array.from(faninsOf(netlist, netlist.names.indexOf(name)), (net) => netlist.names[net]);

test("the faults of a list happen at once, or follow on where only that makes sense", async () => {
  expect(pinsOf(await injected("[rewire A->g5 to C, rewire C->g5 to A]"), "g5")).toEqual(["C", "A", "g3"]);
  expect(pinsOf(await injected("[rewire A->g5 to B, rewire B->g5 to D]"), "g5")).toEqual(["D", "C", "g3"]);
});

test("a flip undoes itself, and the circuit that it came from never changes", async () => {
  const [model, twice] = await valueOf(
    'm = load "four-macros"\n[m, inject flip g3[110] into inject flip g3[110] into m]',
  );
  expect(functionOf(twice.netlist)).toEqual(functionOf(model.netlist));
  expect([model.faults.length, twice.faults.length]).toEqual([0, 2]);
});

test.for([
  ["rewire B->g3 to g5", "combinational loop through"],
  ["rewire E->g5 to A", "E does not drive g5"],
  ["stuck g3->output at 0", "g3 does not drive output"],
  ["stuck A->g5 at 0 into inject rewire C->g5 to A", "write A->g5:1 or A->g5:2"],
  ["stuck A->g5:3 at 0", "A does not drive pin 3 of g5"],
  ["flip g3[11]", "g3 has 3 inputs, so it has no row 11"],
  ["flip A[1]", "A is not a macro"],
  ["upset g3 at 1", "g3 is not a flip-flop"],
  ["transition A on 0 to B", "needs a state table"],
])("inject %s is refused", async ([fault, message]) => {
  expect(await errorOf(`inject ${fault} into load "four-macros"`)).toContain(message);
});
