import { describe, expect, test } from "vitest";
import { campaign } from "../../src/campaign/campaign.js";
import { drawSample, interval, sampleSize } from "../../src/campaign/sample.js";
import { applyFaults } from "../../src/circuit/apply.js";
import { alarmsOf, makeCircuit } from "../../src/circuit/circuit.js";
import { faultsOf } from "../../src/circuit/fault-models.js";
import { faultText, inject, Interrupted, load, Random, read, simulate } from "../../src/index.js";
import { finish } from "../../src/support/steps.js";
import { randomCircuit, randomMachine } from "../support/random-circuits.js";
import { plainRun } from "./support.js";

/** The row of one fault, by the definition of the classes. */
function plainRow(circuit, fault, patterns, start, { grace = 0, outputs } = {}) {
  const [good, bad] = [[], [fault].flat()].map((faults) => plainRun(applyFaults(circuit, faults), patterns, start));
  const alarms = alarmsOf(circuit);
  const watched = [...circuit.outputs.keys()].filter(
    (place) => !alarms.includes(place) && (outputs?.includes(circuit.outputs[place]) ?? true),
  );
  const differs = (cycle, place) =>
    [good, bad]
      .map((run) => run.outputs[cycle][place])
      .sort()
      .join("") === "01";
  const [wrong, alarm] = [watched, alarms].map(
    (places) => patterns.findIndex((_, cycle) => places.some((place) => differs(cycle, place))) + 1 || Infinity,
  );
  if (Math.min(wrong, alarm) === Infinity)
    return { fault, class: good.state === bad.state ? "masked" : "latent", first: null };
  return { fault, class: alarm <= wrong + grace ? "flagged" : "silent", first: Math.min(wrong, alarm) };
}

function someCircuit(random) {
  const sizes = {
    inputs: 1 + random.below(4),
    outputs: 2,
    gates: 6 + random.below(24),
    flipflops: 2 + random.below(7),
  };
  const circuit = randomCircuit(random, sizes);
  return random.below(2) ? circuit : makeCircuit({ ...circuit, alarms: circuit.outputs.slice(-1) });
}

/** Inputs that change seldom leave upsets dormant for long. */
function somePatterns(random, { inputs }, length) {
  let pattern = random.bits(inputs.length);
  const calm = 1 + random.below(60);
  return Array.from({ length }, () => (random.below(calm) === 0 ? (pattern = random.bits(inputs.length)) : pattern));
}

async function expectPlainRows(random, circuit, length, options) {
  const [patterns, start] = [somePatterns(random, circuit, length), random.bits(circuit.flipflops.length)];
  const result = await campaign(circuit, { ...options, patterns, start, random });
  expect(result.faults).toEqual(result.faults.map(({ fault }) => plainRow(circuit, fault, patterns, start, options)));
  return result;
}

describe("every row is that of plain simulation", () => {
  test.for(["upset", "glitch", "stuck", "flip", "powerup"])("%s", async (faults) => {
    const random = new Random(13);
    const seen = new Set();
    for (let round = 0; round < 14; round++) {
      const circuit = someCircuit(random);
      const options = { faults, grace: [0, 0, 3, 140][round % 4], sample: 40, threads: 1 };
      if (round % 5 === 0) options.outputs = circuit.outputs.slice(0, 1);
      const { faults: rows } = await expectPlainRows(random, circuit, [5, 128, 129, 270][random.below(4)], options);
      for (const row of rows) seen.add(row.class);
    }
    expect([...seen]).toEqual(expect.arrayContaining(["flagged", "masked", "silent"]));
  });

  test("all upsets, where waiting ones share their fate", async () => {
    const random = new Random(14);
    let latent = 0;
    for (let round = 0; round < 12; round++)
      latent += (await expectPlainRows(random, someCircuit(random), round < 2 ? 135 : 20, { grace: round % 2 })).latent;
    expect(latent).toBeGreaterThan(0);
  });

  test("lists, with multiple faults of every kind", async () => {
    const random = new Random(15);
    for (let round = 0; round < 16; round++) {
      const circuit = someCircuit(random);
      const kinds = round % 2 ? ["upset", "glitch"] : ["upset", "glitch", "stuck", "rewire", "bridge"];
      const draw = async () =>
        (await inject(circuit, { kind: "random", of: random.pick(kinds) }, { random, observable: false })).faults[0];
      const strike = () => ({ kind: "upset", flipflop: random.pick(circuit.flipflops), cycle: 1 + random.below(150) });
      const faults = [];
      for (let i = 0; i < 8; i++) faults.push(await draw(), [await draw(), strike()], [strike(), strike(), strike()]);
      await expectPlainRows(random, circuit, 150, { faults, grace: round % 3 });
    }
  });

  test("state tables with open outputs", async () => {
    const random = new Random(16);
    for (let round = 0; round < 10; round++) {
      const machine = randomMachine(random, { inputs: 2, outputs: 2, states: 5, gaps: 20 });
      await expectPlainRows(random, machine, 20, { faults: round % 2 ? "upset" : faultsOf(machine).slice(0, 30) });
    }
  });

  test("at one and at two threads", async () => {
    const random = new Random(17);
    const circuit = randomCircuit(random, { inputs: 4, outputs: 2, gates: 60, flipflops: 20 });
    const patterns = somePatterns(random, circuit, 2000);
    const [one, two] = [
      await campaign(circuit, { patterns, faults: "glitch", threads: 1 }),
      await campaign(circuit, { patterns, faults: "glitch", threads: 2 }),
    ];
    expect(two.record.runs).toEqual(one.record.runs);
    for (let i = 0; i < 6; i++) {
      const row = random.pick(two.faults);
      expect(row).toEqual(plainRow(circuit, row.fault, patterns, two.start));
    }
  });
});

describe("results", () => {
  const shifter = () =>
    read("INPUT(a)\nOUTPUT(y)\nr[0]=DFF(a)\nr[1]=DFF(r[0])\nu.idle=DFF(u.idle)\ny=BUFF(r[1])\n", "shifter.bench");

  test("registers are ranked, and name their bits", async () => {
    const { registers, notes } = await campaign(await shifter(), { patterns: 10 });
    expect(registers.map((row) => Object.values(row).join(" "))).toEqual([
      "r 2 20 0 1 0 19 0 95 95 95",
      "u.idle 1 10 0 10 0 0 0 0 0 0",
    ]);
    expect(notes).toContain("With no known value, 3 of 3 flip-flops start at 0.");
  });

  test("sites name bits, registers and instances, and cycles may come in any order", async () => {
    const { faults } = await campaign(await shifter(), { patterns: 10, sites: ["u", "r[1]"], cycles: [7, 2, 7] });
    expect(faults.map(({ fault }) => faultText(fault))).toEqual([
      'upset "r[1]" at 2',
      'upset "r[1]" at 7',
      'upset "u.idle" at 2',
      'upset "u.idle" at 7',
    ]);
  });

  test("rows replay with the patterns and the start of the result", async () => {
    const circuit = await load("counter");
    const result = await campaign(circuit, {
      patterns: Array.from({ length: 12 }, (_, i) => "1x0"[i % 3].repeat(circuit.inputs.length)),
    });
    expect(result.notes.join()).toContain("Unknown input values are taken as 0");
    expect(result.silent).toBeGreaterThan(0);
    for (const { fault, first } of result.faults) {
      const { failing } = await simulate(circuit, {
        against: applyFaults(circuit, [fault]),
        patterns: result.patterns,
        start: result.start,
      });
      expect(failing[0] ?? null).toBe(first);
    }
  });

  test("what a budget cuts off is unknown, and has no rate", async () => {
    const result = await campaign(await shifter(), { patterns: 10, budget: 0 });
    expect(result).toMatchObject({ total: 30, unknown: 30, rate: null, low: 0, high: 100 });
    expect(result.registers.map(({ rate }) => rate)).toEqual([null, null]);
    expect(result.notes[0]).toContain("budget ran out");
  });

  test("an interrupt stops it", async () => {
    await expect(campaign(await shifter(), { signal: AbortSignal.abort() })).rejects.toThrow(Interrupted);
  });

  test.for([
    [{ sites: "rr" }, "has no net, register or instance rr"],
    [{ sites: "y" }, "y has no flip-flop to strike"],
    [{ sites: [] }, "the list of sites is empty"],
    [{ cycles: [11] }, "cycle 11 is past the end of the workload, which has 10 cycles"],
    [{ faults: [{ kind: "upset", flipflop: "r[0]", cycle: 11 }] }, "at 11 is past the end"],
    [{ faults: [{ kind: "upset", flipflop: "q", cycle: 1 }] }, "q"],
    [{ faults: "stuck", cycles: [1] }, "cycles is for upsets and glitches"],
    [{ faults: "upsets" }, 'there are no "upsets" faults'],
    [{ outputs: "z" }, "has no output z"],
    [{ sample: 5, margin: 1 }, "not both"],
    [{ margin: 0 }, "a margin is a percentage"],
    [{ shard: [4, 3] }, "there is no shard [4, 3]"],
    [{ patterns: 0 }, "at least one pattern"],
  ])("%j is refused", async ([options, message]) => {
    await expect(campaign(await shifter(), { patterns: 10, ...options })).rejects.toThrow(message);
  });
});

describe("samples", () => {
  test("the draws never change", () => {
    expect([...finish(drawSample(new Random(1), 4, 100)), ...finish(drawSample(new Random(1), 2, 1e11))])
      .toMatchInlineSnapshot(`
      [
        11,
        54,
        81,
        87,
        54857034277,
        81292667315,
      ]
    `);
  });

  test("a margin gives the textbook's size", () => {
    expect([sampleSize({ margin: 1 }, 1e12), sampleSize({ margin: 5 }, 1000), sampleSize({ sample: 9 }, 5)]).toEqual([
      9604, 278, 5,
    ]);
  });

  test.for([
    [30, 1000],
    [300, 400],
  ])("the interval for %j strikes covers the true rate about 95 times in 100", ([count, size]) => {
    const random = new Random(2);
    let covered = 0;
    for (let round = 0; round < 1000; round++) {
      const hits = finish(drawSample(random, count, size)).filter((number) => number < 0.3 * size).length;
      const [low, high] = interval(hits, count, size);
      covered += Number(low <= 30 && 30 <= high);
    }
    expect(Math.abs(covered - 950)).toBeLessThan(30);
  });
});
