import { expect, test } from "vitest";
import { textOf } from "../../src/display/text.js";
import { read } from "../../src/formats/read.js";
import { redesign } from "../../src/redesign/redesign.js";
import { errorOf, runScript, valueOf } from "../support/script.js";

const SETUP = `counter = load "counter"
scanned = redesign counter with goal = "scan"
m4 = load "m4"
table = redesign m4
`;
const { session } = await runScript(SETUP);
const value = (text) => valueOf(text, { session });

test.for([
  ["counter", "scanned"],
  ["scanned", "counter"],
  ["m4", "table"],
  ["table", "m4"],
  ["counter", '(harden scanned with scheme = "secded")'],
])("%s is matched with %s with the added inputs at 0", async ([first, second]) => {
  expect(await value(`(compare ${first} against ${second} with start = "reset").verdict`)).toBe("equivalent");
  const run = await value(`simulate ${first} against ${second} with start = "reset", patterns = 200`);
  expect(run.errors).toBe(0);
  expect(run.notes.join()).toMatch(/which (is|are) held at 0/);
  expect(await value(`(classify ${first} against ${second} with start = "reset").class`)).toBe("redundant");
});

test.for(["counter against broken", "broken against counter"])("a difference of %s replays", async (pair) => {
  await value("broken = inject stuck q0 at 0 into scanned");
  const replay = (patterns) => value(`(simulate ${pair} with start = "reset", patterns = ${patterns}).errors`);
  expect(await replay(`(compare ${pair} with start = "reset").counterexample`)).toBe(1);
  expect(await replay(`(classify ${pair} with start = "reset").test`)).toBe(1);
  expect(await errorOf("broken.proved", { session })).toContain("has no field proved");
});

test("an added input is free where both circuits have it, and may be held at 1", async () => {
  expect(await value("(compare scanned against (inject stuck scan_in at 0 into scanned)).verdict")).toBe("different");
  const held = 'compare scanned against counter with start = "reset", hold = { scan_enable: 1 }';
  expect(await value(`(${held}).verdict`)).toBe("different");
});

test("the original's run and records drive the result", async () => {
  await value('run = simulate counter with start = "reset", patterns = 40');
  expect(await value('(simulate scanned against run with start = "reset").errors')).toBe(0);
  expect(await value('(simulate scanned with start = "reset", patterns = run.rows).states')).toEqual(
    await value("run.states"),
  );
});

test("what the budget cuts off is said", async () => {
  const fallback = await value("redesign counter with budget = 0");
  expect([fallback.added, fallback.proved]).toEqual([["scan_enable", "scan_in", "scan_out"], true]);
  expect(textOf(fallback)).toContain("Nothing smaller was proved within the budget");
  expect(textOf(await value("redesign m4 with budget = 0"))).toContain("The budget cut the search short");
  const lean = await value('redesign m4 with goal = "redundant", budget = 0');
  expect([lean.proved, lean.changes]).toEqual([false, []]);
  expect(textOf(lean)).not.toContain("No stuck-at fault is redundant");
});

test("added ports take names that are free, and add up", async () => {
  expect(await value('(redesign scanned with goal = "scan").added')).toEqual([
    "scan_enable",
    "scan_in",
    "scan_out",
    "scan_enable_2",
    "scan_in_2",
    "scan_out_2",
  ]);
});

test("the chart counts the faults before and after", async () => {
  const { spec } = await value('plot redesign m4 with faults = "stuck"');
  expect(spec.data.values.filter((row) => row.class === "partial").map(({ faults }) => faults)).toEqual([18, 0]);
});

test.for([
  ['redesign counter with faults = "transition"', "transition faults need a state table"],
  ['redesign m4 with goal = "scan", faults = "transition"', "works on gates"],
  ['redesign counter with start = "0x"', "wholly known or wholly unknown"],
  ['redesign counter with start = "reset", powerup = ["00"]', "different modes"],
  ["redesign (inject upset q0 at 1 into counter)", "inject it into the result"],
])("%s is refused", async ([script, message]) => {
  expect(await errorOf(script, { session })).toContain(message);
});

const RTL = `module pair(input clk, input rst_n, input go, output busy);
  reg a, b;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin a <= 0; b <= 0; end
    else begin a <= go & ~b; b <= a & ~b; end
  assign busy = b;
endmodule`;

test("an asynchronous reset still overrides a scan chain, and outlives a removal that holds it inactive", async () => {
  const design = await read(RTL, "pair.v");
  const scanned = await redesign(design, { goal: "scan" });
  expect([scanned.resets, scanned.design.asynchronous]).toEqual([design.resets, design.design.asynchronous]);
  expect(scanned.design.flipflops.map(({ data, controls }) => [data.endsWith("_test"), controls.length])).toEqual([
    [true, 1],
    [true, 1],
  ]);
  const lean = await redesign(design, { goal: "redundant", start: "reset", hold: { rst_n: 1 } });
  expect(lean.kept.map(({ reason }) => reason)).toContain("needed by the reset");
  expect(lean.resets).toEqual(design.resets);
});
