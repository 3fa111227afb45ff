import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { NetlistBuilder } from "../../src/circuit/builder.js";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { Op } from "../../src/circuit/netlist.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { show } from "../../src/display/pictures/show.js";
import { MARK_COLORS } from "../../src/display/pictures/svg.js";
import { toPng } from "../../src/display/render.js";
import { signalsOf } from "../../src/explain/signals.js";
import { Random } from "../../src/support/random.js";
import { step } from "../support/brute-force.js";
import { randomCircuit } from "../support/random-circuits.js";
import { errorOf, valueOf } from "../support/script.js";

const textsOf = ({ svg }) => Array.from(svg.matchAll(/>([^<]+)<\/text>/g), (match) => match[1]);

test("a path is drawn as sensitized exactly when the fault shows", () => {
  const random = new Random(10);
  for (let trial = 0; trial < 20; trial++) {
    const circuit = randomCircuit(random);
    for (const fault of stuckFaults(circuit.netlist, { collapsed: false })) {
      const pattern = random.bits(4);
      const shows =
        step(circuit.netlist, pattern).output !== step(applyFaults(circuit, [fault]).netlist, pattern).output;
      expect(signalsOf({ circuit, faults: [fault], pattern }).sensitized.includes(1)).toBe(shows);
    }
  }
});

test("a simulation is shown at its first failing pattern, with good and faulty values", async () => {
  const picture = await valueOf('m = load "four-macros"\nshow simulate m against inject flip g3[110] into m');
  expect(picture.caption).toBe(
    "Pattern 01100; 1/0 is the value without and with the fault.\nFault: flip g3[110]\nSensitized path",
  );
  expect(textsOf(picture)).toEqual(expect.arrayContaining(["B = 1", "g5 = 1/0", "g6 = 1"]));
});

test("of several candidates, only the best is followed", () => {
  const circuit = randomCircuit(new Random(12));
  const [best, other] = ["g8", "g9"].map((net) => ({
    kind: "stuck",
    net,
    value: 1 - step(circuit.netlist, "0000").values[circuit.netlist.names.indexOf(net)],
  }));
  expect(signalsOf({ circuit, candidates: [[best], [other]], pattern: "0000" })).toEqual(
    signalsOf({ circuit, faults: [best], pattern: "0000" }),
  );
});

test("a large circuit is drawn around its fault", async () => {
  const circuit = randomCircuit(new Random(11), { inputs: 20, gates: 3000, flipflops: 10 });
  const picture = await show(applyFaults(circuit, [{ kind: "stuck", net: "g1500", value: 1 }]));
  expect(picture.caption).toMatch(/^\d\d? of 3,000 macros, around g1500/);
  expect(textsOf(picture)).toContain("g1500");
});

test("a wide gate with awkward names is drawn, and the names stay text", async () => {
  const builder = new NetlistBuilder("</svg>");
  const pins = Array.from({ length: 188 }, (_, i) => builder.input(`<b>"&\\${i}\x01`));
  builder.output("y", builder.gate("a|b}", Op.And, pins));
  const picture = await show(makeCircuit({ netlist: builder.build() }));
  expect(textsOf(picture)).toEqual(expect.arrayContaining(["177 more", "a|b}"]));
  expect(picture.svg).not.toContain("<b>");
  expect((await toPng(picture)).length).toBeGreaterThan(1000);
});

test("a state diagram has every state, and marks a wrong transition", async () => {
  const picture = await valueOf('show inject transition SIDE on 11 to MAIN into load "traffic-light"');
  expect(textsOf(picture)).toEqual(expect.arrayContaining(["MAIN", "SLOW", "STOP", "SIDE", "WARN", "WAIT"]));
  expect(picture.svg).toContain(`fill="${MARK_COLORS.fault}">11/100001<`);
});

test("a small netlist has a state diagram too", async () => {
  const picture = await valueOf('show (load "counter") with kind = "states"');
  expect(textsOf(picture)).toEqual(expect.arrayContaining(["00", "01", "10", "11", "-1/1"]));
});

test("states that reset never leads to are dashed", async () => {
  const { svg } = await valueOf('show (inject transition S2 on 1 to S0 into load "five-states")');
  expect(svg.match(/<ellipse[^>]*stroke-dasharray/g)).toHaveLength(2);
});

test("a faulty machine is laid over the good one, whose states stay in place", async () => {
  const order = ({ svg }) =>
    Array.from(svg.matchAll(/<text x="([\d.]+)"[^>]*>([A-D])</g))
      .sort((a, b) => a[1] - b[1])
      .map((match) => match[2]);
  const both = await valueOf('show (load "m4") against (load "m4-faulty")');
  expect(order(both)).toEqual(order(await valueOf('show load "m4"')));
  expect(both.caption).toContain("In m4-faulty only\nIn m4 only");
  expect(both.svg).toContain(`fill="${MARK_COLORS.fault}">0/0<`);
});

test("of two netlists, the gates that differ are marked", async () => {
  const text = (gate) =>
    `(read "INPUT(a)\\nINPUT(b)\\nOUTPUT(y)\\nt = ${gate}(a, b)\\ny = OR(a, t)" with format = "bench")`;
  const { svg } = await valueOf(`show ${text("AND")} against ${text("XOR")}`);
  const marked = svg.split("\n").filter((line) => line.includes("<title>") && line.includes(MARK_COLORS.highlight));
  expect(marked).toEqual([expect.stringContaining("t = a xor b")]);
});

test("a fault without a test is called by its class", async () => {
  expect((await valueOf('show classify load "counter"')).caption).toMatch(/^Redundant faults: stuck/);
});

test("a table that is a plain gate is drawn as one, and tables mark the row in use", async () => {
  expect(textsOf(await valueOf('show load "four-macros"')).filter((text) => text === "LUT")).toHaveLength(3);
  const { svg } = await valueOf(
    'show (inject flip g3[110] into load "four-macros") with tables = true, pattern = "01100"',
  );
  const inUse = (macro) =>
    Array.from(
      svg
        .split("\n")
        .find((line) => line.includes(`<title>${macro} =`))
        .matchAll(/fill="white"[^>]*>([^<]+)</g),
      (match) => match[1],
    ).join(" ");
  expect(["g2", "g3", "g5"].map(inUse)).toEqual(["1 0 1", "1 1 0 0/1", "0 1 0 1"]);
});

test("a step shows what is known by then", async () => {
  const at = (options, step) => valueOf(`show (explain (load "four-macros") with ${options}) with step = ${step}`);
  expect(textsOf(await at('kind = "testability"', 1))).toEqual(expect.arrayContaining(["3,? (?)", "?,? (?)"]));
  expect((await at('kind = "collapsing"', 1)).caption).toContain("stuck g2 at 1 stands for stuck C->g2 at 0 and");
  expect((await at("fault = stuck g2 at 1", 2)).caption).toMatch(/Pattern xx11x[^]*Frontier/);
});

test.for([
  ["3", "a number has no circuit to show"],
  ['(load "adder") with kind = "states"', "adder has no flip-flops"],
  ['(load "adder") with around = "c9"', "adder has no net c9"],
  ['(load "adder") with faults = [stuck c9 at 0]', "adder has no net c9"],
  ['(load "adder") with pattern = "01"', "adder has 9 inputs"],
  ['(load "adder") with cycle = 2', "only a simulation has cycles"],
])("show %s is refused", async ([command, message]) => {
  expect(await errorOf(`show ${command}`)).toContain(message);
});

test.for([
  '(load "adder") with faults = [stuck zz at 0]',
  '(load "adder") with faults = [stuck zz at 0], pattern = "000000000"',
  '(load "m1") with faults = [stuck zz at 0], kind = "states"',
])("show %s refuses the fault", async (command) => {
  expect(await errorOf(`show ${command}`)).toContain("has no net zz");
});

test("in a chosen state, an upset strikes in its own cycle and no other", async () => {
  const struck = async (at) => {
    const run = `simulate c against (inject upset q1 at ${at} into c) with patterns = 6, start = "reset"`;
    const picture = await valueOf(`c = load "counter"\nshow (${run}) with cycle = 4, state = "reset"`);
    return textsOf(picture).includes("q1 = 0/1");
  };
  expect([await struck(1), await struck(4)]).toEqual([false, true]);
});
