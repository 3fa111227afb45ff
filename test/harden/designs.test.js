import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { campaign } from "../../src/campaign/campaign.js";
import { compare } from "../../src/compare/compare.js";
import { writeVerilog, writeVhdl } from "../../src/formats/hdl/index.js";
import { write } from "../../src/formats/write.js";
import { harden } from "../../src/harden/harden.js";
import { loadCircuit } from "../../src/host/load.js";
import { Random } from "../../src/support/random.js";
import { step } from "../support/brute-force.js";
import { randomCircuit } from "../support/random-circuits.js";
import { fiveStates, flipped } from "./support.js";

const own = (name) => fileURLToPath(new URL(`../formats/hdl/designs/${name}`, import.meta.url));

describe("a design with two clocks, a clock gate and asynchronous resets", () => {
  let design;
  beforeAll(async () => void (design = await loadCircuit([own("courier.v"), own("parts.v")])), 60_000);
  const pattern = (values) => design.inputs.map((input) => values[input] ?? 0).join("");

  test.for([{ scheme: "hamming" }, { scheme: "secded", refresh: false }, { scheme: "tmr", logic: true }])(
    "keeps its behaviour under %j, and no word mixes clocks or resets",
    async (options) => {
      const hard = await harden(design, options);
      expect(await compare(design, hard, { start: "reset" })).toMatchObject({ verdict: "equivalent" });
      const entries = new Map(hard.design.flipflops.map((entry) => [entry.flipflop, entry]));
      for (const { flipflops } of hard.protection.stages.words) {
        const kinds = flipflops
          .map((name) => entries.get(name))
          .map(({ edge, controls }) => `${edge} ${controls.length}`);
        expect(new Set(kinds).size).toBe(1);
      }
    },
  );

  test("is refreshed behind its gate, by its own clock alone, or says that it is not", async () => {
    const isRepaired = async (options, inputs) => {
      const hard = await harden(design, { registers: ["sum"], ...options });
      const awake = [1, 2].reduce((state) => step(hard.netlist, pattern({ out_clk: 1 }), state).next, hard.reset);
      const next = (state) => step(hard.netlist, pattern(inputs), state).next;
      return [next(flipped(awake, [2])) === next(awake), hard.notes.join().includes("Upsets can add up in sum")];
    };
    expect(await isRepaired({}, { out_clk: 1 })).toEqual([true, false]);
    expect(await isRepaired({}, { in_clk: 1 })).toEqual([false, false]);
    expect(await isRepaired({ refresh: false }, { out_clk: 1 })).toEqual([false, true]);
  });

  test("keeps an asynchronous reset in the usual export", async () => {
    const hard = await harden(design, { registers: ["request"] });
    expect(writeVerilog(hard)).toMatch(/always @\(posedge clk or posedge arst\)\s+if \(arst\) begin\s+p1 <= 1'b0;/);
    expect(writeVhdl(hard)).toMatch(/process \(clk, arst\)\s+begin\s+if arst = '1' then\s+p1 <= '0';/);
  });

  test("takes a new encoding within one clock only", async () => {
    const hard = await harden(design, { registers: ["count.total"], encoding: "onehot" });
    expect(await compare(design, hard, { start: "reset" })).toMatchObject({ verdict: "equivalent" });
    await expect(harden(design, { registers: ["request", "done"], encoding: "gray" })).rejects.toThrow("one clock");
  });
});

test("with tripled logic, only a glitch of an output's voter shows", async () => {
  const random = new Random(4);
  for (let trial = 0; trial < 10; trial++) {
    const circuit = randomCircuit(random, { inputs: 3, outputs: 3, flipflops: 4, gates: 16 });
    const hard = await harden(circuit, { scheme: "tmr", logic: true });
    expect(await compare(circuit, hard, { start: "reset" })).toMatchObject({ verdict: "equivalent" });
    const { registers } = await campaign(hard, { faults: "glitch", patterns: 50, threads: 1 });
    expect(registers.flatMap(({ register, silent }) => (silent > 0 ? register : [])).sort()).toEqual(circuit.outputs);
  }
});

test.for(["hamming", "secded", "tmr"])(
  "under %s, corrected is 1 in the cycle of an upset, and left out of a match",
  async (scheme) => {
    const hard = await harden(fiveStates(), { scheme, corrected: true });
    expect(hard.outputs.slice(3)).toEqual(scheme === "secded" ? ["corrected", "error"] : ["corrected"]);
    for (const { code } of hard.codes) {
      const flags = [[], ...Array.from(code, (_, bit) => [bit])].map(
        (bits) => step(hard.netlist, "1", flipped(code, bits)).output[3],
      );
      expect(flags.join("")).toBe("0" + "1".repeat(code.length));
    }
    expect(await compare(fiveStates(), hard, { start: "reset" })).toMatchObject({ verdict: "equivalent" });
  },
);

test("a guide takes the fewest registers that meet the target, and foretells what is left", async () => {
  const random = new Random(12);
  const sizes = new Set();
  for (let trial = 0; trial < 12; trial++) {
    const circuit = randomCircuit(random, { inputs: 3, outputs: 4, flipflops: 6, gates: 20 });
    const options = { patterns: Array.from({ length: 40 }, () => random.bits(3)), start: "reset", threads: 1 };
    const guide = await campaign(circuit, options);
    const target = (guide.rate * (trial % 4)) / 3;
    const hard = await harden(circuit, { scheme: "tmr", guide, target });
    const meets = (subset) =>
      (100 * guide.registers.reduce((sum, { silent }, i) => sum + ((subset >> i) & 1 ? 0 : silent), 0)) / guide.total <=
      target;
    const fewest = Math.min(
      ...Array.from({ length: 64 }, (_, subset) => (meets(subset) ? subset.toString(2).replaceAll("0", "").length : 6)),
    );
    const last = hard.tradeoff.findLast(({ chosen }) => chosen);
    expect([hard.tradeoff.indexOf(last), hard.flipflops.length]).toEqual([fewest, 6 + last.added]);
    expect((100 * (await campaign(hard, options)).silent) / guide.total).toBe(last.rate);
    sizes.add(fewest);
  }
  expect(sizes.size).toBeGreaterThan(2);
});

test("refuses options that do not fit", async () => {
  const machine = fiveStates();
  const guide = await campaign(machine, { patterns: 8, threads: 1 });
  const glitches = await campaign(machine, { patterns: 8, faults: "glitch", threads: 1 });
  const cases = [
    [{ logic: true }, 'only the scheme "tmr"'],
    [{ scheme: "safe", corrected: true }, "corrects nothing"],
    [{ corrected: "go" }, 'cannot be called "go"'],
    [{ target: 1 }, "a target needs a guide"],
    [{ guide, target: 101 }, "from 0 to 100"],
    [{ guide, registers: ["e0"] }, "registers does not apply"],
    [{ guide: glitches }, 'faults = "upset"'],
  ];
  for (const [options, message] of cases) await expect(harden(machine, options)).rejects.toThrow(message);
  await expect(harden(await harden(machine), { guide })).rejects.toThrow("another circuit");
  await expect(write(machine, "x.v", { dropin: true })).rejects.toThrow("no module to replace");
});
