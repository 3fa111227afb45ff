import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { packVectors } from "../../src/circuit/vectors.js";
import { Effects } from "../../src/locate/search/effects.js";
import { commonCone, suspectsAmong } from "../../src/locate/search/suspects.js";
import { Sample, Trial } from "../../src/locate/search/trial.js";
import { Random } from "../../src/support/random.js";
import { finish } from "../../src/support/steps.js";
import { response } from "../support/brute-force.js";
import { randomCircuit } from "../support/random-circuits.js";
import { allFlips } from "./support.js";

test("sifting many nets at once keeps the suspects that testing each alone does", () => {
  const random = new Random(1);
  let compared = 0;
  while (compared < 20) {
    const model = randomCircuit(random, { inputs: 10, outputs: 30, gates: 300 });
    const chip = applyFaults(model, [random.pick(allFlips(model.netlist))]);
    const patterns = Array.from({ length: 70 }, () => random.bits(10));
    const outputs = response(chip.netlist, patterns).map((row) =>
      row.replace(/./g, (bit) => (random.below(8) ? bit : "x")),
    );
    const trial = new Trial(
      new Sample(model.netlist, { inputs: packVectors(patterns, 10), expected: packVectors(outputs, 30) }),
    );
    if (trial.cost === 0) continue;
    const among = (nets) => finish(suspectsAmong(new Effects(trial), nets));
    const alone = commonCone(trial).flatMap((net) => among([net]));
    expect(alone.length).toBeGreaterThan(0);
    expect(among([...model.netlist.names.keys()])).toEqual(alone);
    compared++;
  }
});
