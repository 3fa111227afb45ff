import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { faultText } from "../../src/circuit/fault.js";
import { classify, load, simulateFaults } from "../../src/index.js";
import { Interrupted } from "../../src/support/errors.js";
import { scratchFolder, sharedPath } from "../support/outside.js";
import { errorOf, runScript, valueOf } from "../support/script.js";

const pair = (name, options = "") => `classify (load "${name}") against (load "${name}-faulty") ${options}`;
const classesOf = ({ faults }) => Object.fromEntries(faults.map((row) => [faultText(row.fault), row.class]));

describe("classes found by enumerating all states and inputs", () => {
  test.for([
    ["s27", "explicit"],
    ["s27", "symbolic"],
    ["s386", "explicit"],
    ["s386", "symbolic"],
  ])("%s on the %s engine", async ([name, engine], context) => {
    const rows = readFileSync(sharedPath(context, `expected/${name}-classes.csv`), "utf8")
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(","));
    const circuit = await load(sharedPath(context, `data/iscas89/${name}.bench`));
    for (const [column, start] of [
      [1, undefined],
      [2, "reset"],
    ]) {
      const result = await classify(circuit, { faults: "stuck-all", start, engine });
      expect(classesOf(result)).toEqual(Object.fromEntries(rows.map((row) => [row[0], row[column]])));
    }
  });
});

test("a circuit with too many states to list is settled, and its evidence replays", async (context) => {
  const circuit = await load(sharedPath(context, "data/iscas89/s298.bench"));
  await expect(classify(circuit, { engine: "explicit" })).rejects.toThrow("up to 12 flip-flops, and there are 14");
  const result = await classify(circuit);
  expect([result.total, result.unknown, result.machine]).toEqual([308, 0, null]);
  expect(result.faults[0].states).toEqual(["x".repeat(14)]);
  expect((await simulateFaults(circuit, { patterns: result.tests, observe: "multiple" })).detected).toBe(
    result.detectable,
  );
  const partial = result.faults.filter((row) => row.class === "partial");
  expect(partial.length).toBeGreaterThan(0);
  for (const { fault, test, share } of partial.slice(0, 8))
    expect(
      (await simulateFaults(circuit, { faults: [fault], patterns: test, observe: "multiple" })).coefficient,
    ).toBeCloseTo(share);
});

describe("the paper's machines", () => {
  test("get tests as short as the paper's", async () => {
    expect((await valueOf(pair("m2"))).test).toHaveLength(3);
    expect((await valueOf(pair("m3"))).test).toEqual(["0", "0"]);
    expect((await valueOf(pair("m1-reset"))).test.length).toBeLessThanOrEqual(4);
    const single = await valueOf(pair("m2", 'with observe = "single"'));
    expect([single.single, single.test.length <= 6]).toEqual([true, true]);
    expect(await valueOf(pair("m5", 'with observe = "single"'))).toMatchObject({ class: "detectable", single: false });
  });

  test("say why they are redundant", async () => {
    expect((await valueOf(pair("m6"))).reason).toBe("all states equivalent");
    expect((await valueOf(pair("m7"))).reason).toBe("search exhausted");
    const hidden = await valueOf(pair("m4", 'with powerup = ["1", "0", "0"]'));
    expect(hidden).toMatchObject({ class: "redundant", test: null, freeTest: (await valueOf(pair("m4"))).test });
  });
});

describe("results", () => {
  test.for(["", ', start = "reset"'])("tests can be saved, loaded and replayed (%s)", async (start, context) => {
    const script = `c = load "counter"
      classes = classify c with faults = "stuck"${start}
      save classes.tests as "tests.vec"
      graded = simulate c with faults = "stuck", patterns = (load "tests.vec"), observe = "multiple"${start}
      [graded.detected, classes.detectable]`;
    const [detected, detectable] = await valueOf(script, { folder: scratchFolder(context) });
    expect([detected, detected > 0]).toEqual([detectable, true]);
  });

  test("a combinational circuit gets patterns, which replay where outputs are open too", async () => {
    const script = `c = load "seven-segment"
      classes = classify c
      [classes.detectable, (simulate c with faults = "stuck", patterns = classes.tests).detected, (simulate c with faults = "stuck").detected]`;
    expect(new Set(await valueOf(script)).size).toBe(1);
  });

  test("every transition fault can be typed back in", async () => {
    const { faults } = await valueOf('classify load "traffic-light"');
    const typed = await valueOf(`[${faults.map(({ fault }) => faultText(fault)).join(", ")}]`);
    expect(typed.map(faultText)).toEqual(faults.map(({ fault }) => faultText(fault)));
  });

  test("faults of a table and of its netlist can share a list", async () => {
    const { faults } = await valueOf(
      'classify (load "five-states") with faults = [stuck e0 at 0, transition S0 on 0 to S3, stuck e1 at 1]',
    );
    expect(faults.map((row) => row.states.length)).toEqual([8, 5, 8]);
  });

  test("power-up faults imply a power-up reset, and are pointed out where there is none", async () => {
    expect((await valueOf('classify (load "counter") with faults = "powerup"')).mode).toBe("reset");
    const { printed } = await runScript(
      'c = load "counter"\nprint classify c with faults = [powerup (c.flipflops[0]) to 1]',
    );
    expect(printed).toContain('add start = "reset"');
  });

  test("no budget gives unknowns, and an abort an interruption", async () => {
    const circuit = await load("counter");
    const result = await classify(circuit, { budget: 0 });
    expect(result.unknown).toBe(result.total);
    const controller = new AbortController();
    controller.abort();
    await expect(classify(circuit, { signal: controller.signal })).rejects.toThrow(Interrupted);
  });
});

test.each([
  ['classify (load "m1") with powerup = ["0"], start = "reset"', "different modes"],
  ['classify (load "m1") with powerup = ["01"]', "has 2 bits, and m1 has 1 input"],
  ['classify (load "m1") with powerup = ["x"]', "only 0 and 1"],
  ['classify (load "m1") with start = "E"', 'cannot start in "E"'],
  ['classify (load "adder") with powerup = ["0"]', "has no flip-flops, so powerup does not apply"],
  ['classify (load "adder") with faults = "transition"', "need a state table"],
  ['classify (load "adder") with faults = "powerup"', "no power-up faults"],
  ['classify (load "adder") with faults = [stuck nowhere at 0]', "has no net nowhere"],
  ['classify (load "adder") with faults = [transition A on 0 to B]', "needs a state table"],
  ['classify (load "adder") with faults = [powerup a0 to 1]', "not a flip-flop"],
  ['classify (load "m1") with faults = [transition A on 0 to E]', "has no state E"],
  ['classify (load "m1") with faults = [upset e0 at 2]', "acts once"],
  ['classify (load "m1") with multiplicity = 2', "applies only to upsets"],
  ['classify (load "m1") with faults = "upset", powerup = ["0"]', "powerup does not apply to upsets"],
  ['classify (load "m1") against (load "m4")', "ports do not match"],
  [pair("m4", 'with faults = "stuck"'), "not both"],
])("%s is refused", async (script, cause) => expect(await errorOf(script)).toContain(cause));
