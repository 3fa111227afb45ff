import { compile } from "vega-lite";
import { expect, test } from "vitest";
import { costChart } from "../../src/display/harden/cost-chart.js";
import { describeProtection } from "../../src/display/harden/protection.js";
import { sharedPath } from "../support/outside.js";
import { errorOf, runScript, valueOf } from "../support/script.js";

const FSM = 'fsm = load "five-states"\n';

/** The chart's data, once Vega-Lite has taken it without a warning. */
function dataOf(spec) {
  const complaints = [];
  const complain = (message) => complaints.push(message);
  compile(spec, { logger: { level() {}, error: complain, warn: complain, info() {}, debug() {} } });
  expect(complaints).toEqual([]);
  return spec.data.values;
}
const plotted = async (script) => dataOf((await valueOf(FSM + script)).spec);

test.for([
  ["", "A Hamming code of 6 bits holds 3 state bits in binary code: one upset is corrected at once."],
  ['with scheme = "secded", recovery = "S2"', "a double one raises error and leads to S2."],
  ['with scheme = "safe", encoding = "gray"', "in Gray code: nothing is corrected; an illegal code leads to S0."],
  ['with scheme = "tmr", registers = ["e0"]', "outvoted at once. 2 other flip-flops are left as before."],
])("harden fsm %s is described", async ([options, words]) => {
  expect(describeProtection(await valueOf(`${FSM}harden fsm ${options}`))[0]).toContain(words);
});

test("a summary gives the counts, and names the exposed flip-flops", async () => {
  const { printed } = await runScript(
    `${FSM}print classify (harden fsm with registers = ["e0", "e2"]) with faults = "upset"`,
  );
  expect(printed.split("\n").slice(0, 2)).toEqual([
    "Single upsets of five-states_hamming (6 bits in 5 reachable states): 25 masked and 5 silent.",
    "Most often silent: e1 (100%).",
  ]);
});

test("states by bits has a cell for each upset, and the other kinds draw too", async () => {
  const upsets = 'upsets = classify (harden fsm with scheme = "tmr") with faults = "upset", multiplicity = 2\n';
  const cells = await plotted(`${upsets}plot upsets`);
  expect(cells).toHaveLength(5 * 36);
  expect(cells.find(({ x, y }) => x === "e2 e2_b" && y === "S3").class).toBe("silent");
  expect((await plotted(`${upsets}plot upsets with kind = "pairs"`)).filter(({ silent }) => silent === 5)).toHaveLength(
    9,
  );
  expect((await plotted(`${upsets}plot upsets with kind = "ranking"`))[0].risk).toBe(25);
  expect((await plotted(`${upsets}plot upsets with kind = "classes"`)).map((bar) => bar.upsets)).toEqual([135, 0, 45]);
});

test("a large grid is merged, and loses no upset", async (context) => {
  const file = JSON.stringify(sharedPath(context, "data/kiss2/s298.kiss2"));
  const cells = await plotted(`plot classify (harden (load ${file}) with encoding = "onehot") with faults = "upset"`);
  expect(cells.length).toBeLessThanOrEqual(40 * 40);
  expect(cells.reduce((sum, { masked }) => sum + masked, 0)).toBe(218 * 226);
});

test("the waveform shows the upset, the position number and the corrected state", async () => {
  const cells = await plotted(
    'plot simulate fsm against (inject upset e0 at 2 into harden fsm) with patterns = ["0", "1", "0"]',
  );
  const lane = (name) => cells.filter(({ signal }) => signal === name).map(({ value }) => value);
  expect(["e0", "position number", "corrected state"].map(lane)).toEqual([
    ["0", "1", "1"],
    ["000", "110", "000"],
    ["S0", "S0", "S1"],
  ]);
  expect(cells.filter(({ marked }) => marked).map(({ signal, cycle }) => `${signal} ${cycle}`)).toEqual([
    "e0 2",
    "position number 2",
  ]);
  expect(await errorOf(`${FSM}plot (simulate fsm) with kind = "correction"`)).toContain("of a hardened circuit");
});

test("a hardened table plots as its code words", async () => {
  const cells = (await plotted("plot harden fsm")).filter(({ state }) => state === "S1");
  expect(cells.map(({ value }) => value).join("")).toBe("010101");
});

test("costs of several circuits are averaged by scheme and encoding", () => {
  const row = (circuit, scheme, luts) => ({ circuit, scheme, encoding: "gray", flipflops: 3, luts, depth: 2 });
  const rows = [row("a", "tmr", 10), row("b", "tmr", 15), row("a", "none", 4)];
  expect(dataOf(costChart({ lut: 4, rows })).map(({ scheme, luts }) => [scheme, luts])).toEqual([
    ["tmr", 12.5],
    ["none", 4],
  ]);
});

test("without a second circuit, the correction chart shades the same wrong outputs", async () => {
  const hit = "(inject [upset p1 at 1, upset p2 at 1] into harden fsm) with patterns = 8";
  const wrong = async (sides) =>
    (await plotted(`plot simulate ${sides}`)).filter(({ signal, marked }) => signal === "outputs" && marked);
  expect(await wrong(hit)).toEqual(await wrong(`fsm against ${hit}`));
  expect((await wrong(hit)).length).toBeGreaterThan(0);
});

test("the alarm of a correction is not shaded as a wrong output", async () => {
  const hit = "inject upset e0 at 2 into (harden fsm with corrected = true)";
  const cells = await plotted(`plot simulate (${hit}) with patterns = 4`);
  expect(cells.filter(({ marked }) => marked).map(({ signal }) => signal)).toEqual(["e0", "position number"]);
});
