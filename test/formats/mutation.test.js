// FAULTLAB_MUTATIONS sets the number of rounds for each sample, and FAULTLAB_MUTATION_SEED the seed, for a long run.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isCircuit, makeCircuit } from "../../src/circuit/circuit.js";
import { Source } from "../../src/formats/source.js";
import { readGateLevel } from "../../src/formats/verilog/read.js";
import { write } from "../../src/formats/write.js";
import { simulate } from "../../src/simulate/simulate.js";
import { InputError } from "../../src/support/errors.js";
import { Random } from "../../src/support/random.js";
import { projectRoot, scratchFolder } from "../support/outside.js";
import { runScript } from "../support/script.js";
import { GENLIB_CELLS, LIBERTY_CELLS, VERILOG_CELLS } from "./libraries.js";
import { parsed, SERIAL_ADDER } from "./support.js";

const ROUNDS = Number(process.env.FAULTLAB_MUTATIONS ?? 150);
const SEED = Number(process.env.FAULTLAB_MUTATION_SEED ?? 1);
const LONG_RUN = { timeout: 2 ** 30 };
const ODD_WORDS = [
  "0",
  "-1",
  "99999999999",
  "1e9",
  "__proto__",
  "constructor",
  "\\",
  "\n",
  '"',
  "(",
  "]",
  "\xff",
  "\0",
  "__u0a__",
];

function mutated(text, random) {
  const pieces = text.split(random.pick([/(?<=\n)/, /\b/, /\b/, ""]));
  const at = random.below(pieces.length);
  random.pick([
    () => pieces.splice(at, 1),
    () => pieces.splice(at, 0, random.pick(pieces)),
    () => pieces.splice(at, 1, random.pick(pieces)),
    () => pieces.splice(at, 1, random.pick(pieces)),
    () => pieces.splice(at, 1, random.pick(ODD_WORDS)),
    () => pieces.splice(at, 1, String.fromCharCode(random.below(256))),
    () => pieces.splice(at, random.below(2) ? 3 : Infinity),
  ])();
  const result = pieces.join("");
  return result !== "" && random.below(3) === 0 ? mutated(result, random) : result;
}

/** Each mutant must give a result, or an error with its place. Both must occur. */
async function survives(sample, use, rounds = ROUNDS) {
  const [random, outcomes] = [new Random(SEED), new Set()];
  for (let round = 0; round < rounds; round++) {
    const mutant = mutated(sample, random);
    try {
      await use(mutant, random);
      outcomes.add("result");
    } catch (error) {
      if (!(error instanceof InputError && error.place?.file))
        throw new Error(`on ${JSON.stringify(mutant)}`, { cause: error });
      outcomes.add("error");
    }
  }
  expect(outcomes.size).toBe(2);
}

/** Whatever is taken must also simulate, and come back from a file as it was. */
async function checkUsable(circuit, random) {
  if (!isCircuit(circuit) || circuit.inputs.length > 100 || circuit.outputs.length === 0) return;
  const file = random.pick(["copy.blif", "copy.bench", "copy.aig"]);
  const copy = await parsed(file, await write(circuit, file)).catch((cause) => {
    throw new Error(`${file} does not load back`, { cause });
  });
  const options = { patterns: 20, start: "0".repeat(circuit.flipflops.length) };
  const [ours, theirs] = [
    await simulate(makeCircuit({ netlist: circuit.netlist }), options),
    await simulate(copy, options),
  ];
  expect(theirs.outputs).toEqual(ours.outputs);
}

const example = (name) => readFileSync(join(projectRoot, "examples", name), "latin1");
const FILES = {
  "f.bench": `${SERIAL_ADDER}OUTPUT(m)\nm = MUX(a, l, vdd)\nl = LUT 0x6 (a, b)\n`,
  "f.blif": `.model m\n.inputs a b k\n.outputs y z\n.subckt n x=a q=p\n.names p b y\n1- 1\n-0 1\n.latch y z re k 1\n.end
.model n\n.inputs x\n.outputs q\n.subckt $_NOT_ A=x Y=t\n.conn t q\n.end\n`,
  "table.blif":
    ".inputs a\n.outputs z\n.start_kiss\n.i 1\n.o 1\n0 s t 1\n- t s 0\n.end_kiss\n.latch_order z\n.code s 0\n.code t 1\n.latch a z\n",
  "f.pla": ".i 3\n.o 2\n.ilb a b c\n.ob y z\n.type fr\n.p 3\n00- 10\n1-1|-1\n010 0~\n.e\n",
  "f.kiss2": example("traffic-light.kiss2"),
  "f.aag": "aag 6 2 1 2 3 1\n2\n4\n6 13 6\n8\n11\n12\n8 2 5\n10 8 6\n12 11 3\ni0 a\nl0 q\no1 z\nc\nnote\n",
  "f.aig": "aig 5 2 1 1 2\n11 1\n10\n\x03\x03\x02\x02i0 a\no0 z\nc\n",
  "f.test": "* Primary inputs :\n a b\n\n* sequence 1\n1: 01 1\n2: 1x 0\nEND\n",
  "f.flt": "a /0 /1\na->b /1[2]\nz->z_PO /0\n",
  "f.txt": SERIAL_ADDER,
};

test.for(Object.entries(FILES))("a mutated %s gives a result or a located error", LONG_RUN, ([file, sample]) =>
  survives(sample, async (mutant, random) => checkUsable(await parsed(file, Buffer.from(mutant, "latin1")), random)),
);

const NETLIST = `\`define W 1
module inv(input a, output z); not #1 (z, a); endmodule
module m(k, d, y, q); input k; input [\`W:0] d; output y; output [1:0] q; reg r = 1'b1;
  ND2 u1(.A(d[0]), .B(r), .Y(n)); MX u2(.A(n), .B(d[1]), .S(r), .Y(p)); inv u3(p, y);
  always @(posedge k) if (d == 2'b01) r <= ~r; else r <= d[0] ? n : ^{p, {2{n}}};
  assign q = {r, n} & 3;
endmodule`;
const STORING = NETLIST.replace("inv u3(p, y)", "FF u3(.D(p), .CK(k), .RN(n), .SN(1'b1), .Q(y))");

/** What the gate-level reader leaves to Yosys counts as an error here. */
function readNetlist(design, library, random) {
  const [source, cells] = Object.entries({ "f.v": design, cells: library }).map(
    ([file, content]) => new Source({ file, content }),
  );
  return checkUsable(makeCircuit(readGateLevel(source, { libraries: [cells] })), random);
}

test("mutated Verilog gives a result or a located error", LONG_RUN, () =>
  survives(NETLIST, (mutant, random) => readNetlist(mutant, GENLIB_CELLS, random)),
);

const FPGA_NETLIST = `module m(k, .d({a, b}), y, p); input k, a, b; (* init = 1'h1 *) output y; inout p; tri1 up; wire [1:0] w;
  LUT2 #(.INIT({2'b01, 2'd2})) l[1:0](.I0({a, b}), .I1(up), .O(w)); assign p = a ? w[0] : 1'bz;
  FDCE r(.C(k), .D(w[1]), .CLR(b), .Q(y)); defparam r.IS_CLR_INVERTED = 1; G #(2 * 2, "on") g(a, b, n); endmodule`;
const CELL_WITH_PARAMETERS = `module G #(parameter [3:0] T = 1 << 2, parameter M = "off") (input A, B = 1, output reg Y);
  localparam W = 2 ** 1 - 1; wire [W:0] i = {A, B}; always @(i) Y = M == "on" ? T[i] : T >> i; endmodule`;

test("a mutated FPGA netlist, or its library, gives a result or a located error", LONG_RUN, async () => {
  await survives(FPGA_NETLIST, (mutant, random) => readNetlist(mutant, CELL_WITH_PARAMETERS, random), ROUNDS / 3);
  await survives(CELL_WITH_PARAMETERS, (mutant, random) => readNetlist(FPGA_NETLIST, mutant, random), ROUNDS / 3);
});

test.for([
  ["Verilog", VERILOG_CELLS, STORING],
  ["Liberty", LIBERTY_CELLS, STORING],
  ["genlib", GENLIB_CELLS, NETLIST],
])("a mutated %s library gives a result or a located error", LONG_RUN, ([, sample, design]) =>
  survives(sample, (mutant, random) => readNetlist(design, mutant, random), ROUNDS / 3),
);

const SCRIPT = `model = load "four-macros" with scan = true
chip = inject [flip g3[110], stuck g2->g6 at 1] into model
run = simulate model against chip with patterns = ["01010", "1x011"]
print run.errors, count(for n in 1..3 { n * 2 }), { key: "text" }.key
print (locate model against chip).counts where es > 0 and not macro == "g2"
fsm = inject upset e0 at 2 into load "five-states"
assert (classify load "m1").total >= 0
save (simulate fsm with patterns = 5, start = "S1") as "run.vcd"
`;

test("a mutated script gives a result or a located error", LONG_RUN, (context) => {
  const folder = scratchFolder(context);
  // A slash could lead a saved file out of the folder.
  return survives(SCRIPT, (mutant) => runScript(mutant.replace(/[/\\]/g, "_"), { folder }), ROUNDS / 3);
});
