import { expect, test } from "vitest";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { adapt } from "../../src/formats/adapt.js";
import { read } from "../../src/formats/read.js";
import { harden } from "../../src/harden/harden.js";
import { simulate } from "../../src/simulate/simulate.js";

const bench = (text, options) => read(text.replaceAll("; ", "\n"), "t.bench", options);

/** A one-hot ring whose reset, active low, loads 01; `burst` clears a third flip-flop. */
const RING =
  "INPUT(rst_n); INPUT(burst); OUTPUT(a); OUTPUT(c); a = DFF(na); b = DFF(nb); c = DFF(nc); " +
  "na = AND(rst_n, b); nb = NAND(rst_n, b); nc = NOR(burst, a)";

test("a reset is inferred in HDL alone, by its name and its effect", async () => {
  const plain = await bench(RING);
  const design = { hdl: true, ports: [], edges: [], asynchronous: [], flipflops: [] };
  const asHdl = (options, hdl = true) => adapt(makeCircuit({ ...plain, design: { ...design, hdl } }), options);
  const inferred = await asHdl({});
  expect([inferred.resets, inferred.reset]).toEqual([[{ input: "rst_n", active: 0 }], "010"]);
  expect(inferred.notes.join()).toContain("sets 2 of 3 flip-flops");
  for (const none of [plain, await asHdl({ reset: null }), await asHdl({}, false)])
    expect([none.resets, none.reset]).toEqual([[], "000"]);
});

test("a reset is seen behind paths that reconverge, where three values show nothing", async () => {
  const text = "INPUT(r); OUTPUT(q); q = DFF(d); n = NOT(q); a = AND(r, n); d = OR(a, q)";
  expect((await bench(text, { reset: "r" })).reset).toBe("1");
});

test("an active reset wins over recovery to another state", async () => {
  const ring = await bench(RING, { reset: "rst_n" });
  const safe = await harden(ring, { scheme: "safe", registers: ["a", "b"], recovery: "10" });
  const after = async (pattern) =>
    (await simulate(safe, { start: "110", patterns: [pattern, pattern] })).states[1].slice(0, 2);
  expect([safe.resets, safe.reset, await after("00"), await after("10")]).toEqual([ring.resets, "010", "01", "10"]);
});
