// The .bench, .flt and .test files of one circuit fit each other, the original and HOPE.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { applyFaults } from "../../src/circuit/apply.js";
import { makeCircuit } from "../../src/circuit/circuit.js";
import { sourceCount } from "../../src/circuit/netlist.js";
import { stuckFaults } from "../../src/circuit/stuck-faults.js";
import { simulateFaults } from "../../src/faultsim/simulate-faults.js";
import { write } from "../../src/formats/write.js";
import { simulate } from "../../src/simulate/simulate.js";
import { Random } from "../../src/support/random.js";
import { scratchFolder } from "../support/outside.js";
import { randomCircuit } from "../support/random-circuits.js";
import { runScript } from "../support/script.js";
import { outputsOf, parsed, SERIAL_ADDER, withFiles } from "./support.js";

const ODD_NAMES = ["u.q[3]", "$abc$1", "a b", "é", "a->b", "/0", "x\u0001", "g7_PO", "g6__pin1", "__zero", "gnd"];
const allFaults = ({ netlist }) => stuckFaults(netlist, { collapsed: false });

/** With tables, wide parities, constants, odd names, and outputs that are named otherwise than their nets. */
function awkwardCircuit(random, round) {
  const plain = randomCircuit(random, { gates: 8, outputs: 3, flipflops: round % 3 });
  const { netlist } = round % 2 ? applyFaults(plain, [random.pick(allFaults(plain))]) : plain;
  const odd = [...ODD_NAMES];
  const names = netlist.names.map((name) =>
    random.below(3) ? name : (odd.splice(random.below(odd.length), 1)[0] ?? name),
  );
  const dead = [...names.keys()].filter((net) => net >= sourceCount(netlist) && !netlist.fanins.includes(net));
  const outputs = Int32Array.of(...dead, random.below(names.length), random.below(names.length));
  const outputNames = Array.from(outputs, (net, i) => random.pick([names[net], `out${i}`, random.pick(names)]));
  return makeCircuit({ netlist: { ...netlist, names, outputs, outputNames } });
}

async function* cases() {
  const random = new Random(6);
  const circuits = Array.from({ length: Number(process.env.ROUNDS ?? 40) }, (_, round) =>
    awkwardCircuit(random, round),
  );
  const wide = Array.from({ length: 130 }, (_, i) => "abc"[i % 3]).join();
  for (const text of [
    `${SERIAL_ADDER}OUTPUT(half)\nOUTPUT(twice)\ntwice = NAND(a, a, carry)`,
    `INPUT(a, b, c)\nOUTPUT(y, z, k)\ny = NOR(${wide})\nz = XNOR(a, b, c, vdd)\nk = gnd`,
  ])
    circuits.push(await parsed("f.bench", text));
  for (const circuit of circuits) {
    const patterns = Array.from({ length: 6 }, () => random.bits(circuit.inputs.length));
    const faults = allFaults(circuit);
    const values = { "f.bench": circuit, "f.flt": faults, "f.test": await simulate(circuit, { patterns }) };
    const files = {};
    for (const [file, value] of Object.entries(values)) files[file] = await write(value, file);
    yield { circuit, files, graded: await simulateFaults(circuit, { faults, patterns }) };
  }
}

const firsts = ({ faults }) => faults.map(({ first }) => first);

test("saved faults show at the same patterns in the saved netlist and in the original", async () => {
  for await (const { circuit, files, graded } of cases()) {
    const [saved, faults, { patterns }] = await Promise.all(Object.entries(files).map((file) => parsed(...file)));
    for (const target of [saved, circuit])
      expect(firsts(await simulateFaults(target, { faults, patterns })), files["f.bench"]).toEqual(firsts(graded));
  }
});

test("HOPE reads our netlist, patterns and faults, and detects as many", async (context) => {
  if (!process.env.HOPE) context.skip("the variable HOPE does not name the program");
  const cwd = scratchFolder(context);
  for await (const { files, graded } of cases()) {
    for (const [file, content] of Object.entries(files)) writeFileSync(join(cwd, file), content);
    // Its exit code means nothing.
    const { stdout, stderr } = spawnSync(process.env.HOPE, ["-f", "f.flt", "-t", "f.test", "f.bench"], {
      cwd,
      encoding: "utf8",
    });
    const counts = ["collapsed faults", "of detected faults"].map((label) =>
      Number(new RegExp(`${label} *: (\\d+)`).exec(stdout)?.[1]),
    );
    expect(counts, stderr + files["f.bench"]).toEqual([graded.total, graded.detected]);
  }
});

test("the files hold only what HOPE's readers take, and each branch is a pin of its gate", async () => {
  for await (const { files } of cases()) {
    const gates = new Map();
    for (const [, name, type, list] of files["f.bench"].matchAll(/^(.*) = (\w*)\(?([^)\n]*)/gm)) {
      const pins = list.split(", ");
      expect(type).toMatch(pins.length === 2 ? /^(?:N?AND|X?N?OR)$/ : /^(?:N?AND|N?OR|NOT|BUFF|DFF)$/);
      expect(pins.length).toBeLessThanOrEqual(100);
      gates.set(name, pins);
    }
    for (const [, name] of files["f.bench"].matchAll(/^OUTPUT\((.*)\)/gm)) gates.set(`${name}_PO`, [name]);
    expect(files["f.flt"]).toMatch(/^(?:[\w[\]]+(?:->[\w[\]]+)? \/[01][\w[\]]*\n)+$/);
    for (const [, net, sink] of files["f.flt"].matchAll(/^(.*)->(.*) /gm)) expect(gates.get(sink)).toContain(net);
  }
});

test("a constant comes back as one, whatever the inputs hold, and can be saved again", async () => {
  let circuit = await parsed("f.bench", "INPUT(a)\nOUTPUT(y, z)\ny = gnd\nz = vdd");
  for (let round = 0; round < 2; round++) {
    circuit = await parsed("f.bench", await write(circuit, "f.bench"));
    expect([circuit.macros, await outputsOf(circuit, ["x"])]).toEqual([["y", "z"], "01"]);
  }
});

test("filtered faults keep their circuit, and typed ones are given it or warned of", async (context) => {
  const place = withFiles(context, { "p.bench": "INPUT(a, b, c)\nOUTPUT(y, a)\ny = XOR(a, b, c)" });
  const { warnings } = await runScript(
    `p = load "p.bench"
    save ((classify p).faults where fault == stuck a->y at 0) as "filtered.flt"
    save (simulate p with faults = [stuck a->y at 0]) as "result.flt"
    save [stuck a->y at 0] as "given.flt" with circuit = p
    assert (load "given.flt") == [stuck a->y at 0]
    save [stuck a->y at 0] as "typed.flt"`,
    place,
  );
  for (const file of ["filtered.flt", "result.flt", "given.flt"])
    expect(readFileSync(join(place.folder, file), "utf8")).toBe("a->y__pin1 /0[pin]\n");
  expect(warnings).toEqual([expect.stringMatching(/^typed.flt: the circuit of these faults is not known/)]);
});

test.for([
  [`INPUT(${"a".repeat(99)})\nOUTPUT(${"a".repeat(99)})`, /HOPE reads no name of over 95 characters/],
  ["INPUT(a)\nOUTPUT(a)\nidle = NOT(a)", /idle drives nothing/],
])("what HOPE cannot take is warned of: %#", async ([text, warning]) => {
  const warnings = [];
  await write(await parsed("f.bench", text), "f.bench", { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringMatching(warning)]);
});
