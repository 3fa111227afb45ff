// The meaning of a cycle in netlists of cells, with the library in each of its forms.
import { expect, test } from "vitest";
import { faninsOf } from "../../src/circuit/netlist.js";
import { Random } from "../../src/support/random.js";
import { icarus, outputsOf, parsed, readAll, refusal } from "./support.js";

const VERILOG = `
primitive store (q, d, k, clear, set); output q; reg q; input d, k, clear, set;
  table 0 r 0 0 : ? : 0;  1 r 0 0 : ? : 1;  ? f 0 0 : ? : -;  * ? 0 0 : ? : -;  ? ? f 0 : ? : -;  ? ? 0 f : ? : -;
    ? ? 1 ? : ? : 0;  ? ? 0 1 : ? : 1; endtable
endprimitive
primitive hold (q, d, g); output q; reg q; input d, g; table 0 1 : ? : 0; 1 1 : ? : 1; ? 0 : ? : -; endtable endprimitive
module ND (input A, B, output Y, input UP, DOWN); nand (Y, A, B); endmodule
module XO (input A, B, output Y, input UP, DOWN); xor (Y, A, B); endmodule
module FR (input D, K, RN, output Q, input UP, DOWN); store #1 (Q, D, K, !RN, 1'b0); endmodule
module FS (input D, K, RN, output Q, input UP, DOWN); store #1 (Q, D, K, 1'b0, !RN); endmodule
module FN (input D, K, RN, output reg Q, input UP, DOWN);
  always @(negedge K or negedge RN) if (!RN) Q <= #1 0; else Q <= #1 D; endmodule
module CG (input K, E, output G, input UP, DOWN); hold (off, !E, !K); nor (G, off, !K); endmodule
module CB (input K, E, output G, input UP, DOWN); reg on; always @(K or E) if (!K) on = E; assign G = K & on; endmodule
module TB (input A, E, output Z, input UP, DOWN); bufif1 (Z, A, E); endmodule
`;

const cell = (name, inputs, rest) => `cell (${name}) { pin (${inputs}) { direction : input; } ${rest}
  pg_pin (UP) { pg_type : primary_power; } pg_pin (DOWN) { pg_type : primary_ground; } }`;
const output = (name, logic, rest = "") => `pin (${name}) { direction : output; function : "${logic}"; ${rest} }`;
const flipflop = (name, clock, control) =>
  cell(
    name,
    "D, K, RN",
    `ff (S, SN) { clocked_on : "${clock}"; next_state : D; ${control} : RN'; } ${output("Q", "S")}`,
  );
const LIBERTY = `library (l) { ${[
  cell("ND", "A, B", output("Y", "!(A B)")),
  cell("XO", "A, B", output("Y", "A ^ B")),
  flipflop("FR", "K", "clear"),
  flipflop("FS", "K", "preset"),
  flipflop("FN", "!K", "clear"),
  cell(
    "CG",
    "K, E",
    `statetable ("K E", "M") { table : "L L/H : - : L/H, H - : - : N"; }
    pin (M) { direction : internal; internal_node : M; } pin (G) { direction : output; state_function : "K * M"; }`,
  ),
  cell("CB", "K, E", `latch (L, LN) { enable : "!K"; data_in : E; } ${output("G", "K & L")}`),
  cell("TB", "A, E", output("Z", "A", 'three_state : "!E";')),
].join("\n")} }`;

const FORMS = [{ "c.v": VERILOG }, { "c.lib": LIBERTY }];
const STATES = ["q0", "q1", "q2", "q3", "q4"];

/** Resets come from the input or from an earlier flip-flop, and clocks perhaps through a gate. */
function randomNetlist(name, random) {
  const [nets, lines] = [["a", "b", "pad", ...STATES], []];
  const add = (type, pins) => {
    const connections = Object.entries({ ...pins, UP: "hi", DOWN: "lo" }).map(([pin, net]) => `.${pin}(${net})`);
    lines.push(`${type} u${lines.length}(${connections});`);
  };
  for (let i = 0; i < 7; i++) {
    add(random.pick(["ND", "XO", "XO"]), { A: random.pick(nets), B: random.pick(nets), Y: `n${i}` });
    nets.push(`n${i}`);
  }
  const [clocks, types] = [random.pick([["k"], ["k"], ["k", "j"]]), ["FR", "FS", ...random.pick([[], ["FN"]])]];
  STATES.forEach((Q, i) => {
    const [type, gate] = [random.pick(types), random.pick(["CG", "CB", "", ""])];
    let [K, RN] = [random.pick(clocks), "rn"];
    if (gate && type !== "FN") add(gate, { K, E: random.pick(nets), G: (K = `g${i}`) });
    if (i > 0 && random.below(4) === 0) {
      add("ND", { A: "rn", B: STATES[random.below(i)], Y: `r${i}` });
      add("ND", { A: `r${i}`, B: `r${i}`, Y: (RN = `rn${i}`) });
    }
    add(type, { D: random.pick(nets), K, RN, Q });
  });
  add("TB", { A: "q0", E: "q1", Z: "pad" });
  return `module ${name}(input hi, lo, k, j, rn, a, b, inout pad, output ${STATES}); ${lines.join("\n")} endmodule\n`;
}

const gatesOf = ({ netlist }) =>
  netlist.names
    .map((name, net) => [
      name,
      netlist.ops[net],
      netlist.covers[net],
      Array.from(faninsOf(netlist, net), (pin) => netlist.names[pin]),
    ])
    .sort(([a], [b]) => a.localeCompare(b));

/** Steps that each end in one edge, as patterns and as statements of a test bench. The pad is forced from outside. */
function stimulus({ name, inputs, design: { edges } }, random) {
  const [patterns, statements, level] = [[], [], { k: 0, j: 0 }];
  const clocks = [...new Set(edges.map(({ clock }) => clock))];
  const idle = edges.length === 1 && edges[0].falling ? 1 : 0;
  statements.push(`rn = 0; {a, b, p} = 0; k = ${idle}; j = ${idle}; #20;`);
  for (let step = 0; step < 40; step++) {
    const values = {
      rn: Number(step > 0 && random.below(10) > 0),
      a: random.below(2),
      b: random.below(2),
      pad: random.below(2),
    };
    const clock = random.pick(clocks);
    const edge = edges.find((each) => each.clock === clock && each.falling === (level[clock] === 1));
    level[clock] ^= 1;
    patterns.push(inputs.map((input) => values[input] ?? Number(input === edge?.input)).join(""));
    statements.push(`{rn, a, b, p} = 4'b${Object.values(values).join("")};
      #20 $display("%b", {${name}.q0, ${name}.q1, ${STATES.map((state) => `${name}.${state}`)}});
      ${clock} = !${clock}; #20 ${edges.length === 1 ? `${clock} = !${clock}` : ""}; #20;`);
  }
  return { patterns, statements };
}

test("random netlists are the same with Liberty and Verilog, and behave as in Icarus Verilog", async (context) => {
  const random = new Random(12);
  const [texts, instances, statements, ours, kinds] = [[], [], [], [], new Set()];
  for (let i = 0; i < 40; i++) {
    texts.push(randomNetlist(`m${i}`, random));
    const [circuit, other] = await Promise.all(FORMS.map((libraries) => parsed("f.v", texts[i], { libraries })));
    expect(gatesOf(circuit)).toEqual(gatesOf(other));
    expect([circuit.design.supplies, other.design.supplies, circuit.outputs]).toEqual([
      ["hi", "lo"],
      ["hi", "lo"],
      ["pad_out", "pad_enable", ...STATES],
    ]);
    kinds.add(circuit.design.edges.length);
    const steps = stimulus(circuit, random);
    instances.push(
      `wire pad${i}; assign (supply0, supply1) pad${i} = p; m${i} m${i}(1'b1, 1'b0, k, j, rn, a, b, pad${i}, , , , , );`,
    );
    statements.push(...steps.statements);
    ours.push(...(await outputsOf(circuit, steps.patterns)).split(" "));
  }
  const bench = `module tb; reg k, j, rn, a, b, p; ${instances.join("\n")} initial begin ${statements.join("\n")} end endmodule`;
  expect(ours).toEqual(icarus(context, VERILOG + texts.join("") + bench));
  expect([...kinds]).toEqual(expect.arrayContaining([1, 2, 3]));
  expect(ours.join("")).not.toContain("x");
});

const design = (body) => `module m(input k, a, b, output y);\n${body}\nendmodule`;

test.for(FORMS)("a clock that goes to an output is read at rest, with a warning", async (libraries) => {
  const text = design("FR r(.D(a), .K(k), .RN(b), .Q(q)); XO x(.A(k), .B(q), .Y(y));");
  const { value, warnings } = await readAll("f.v", text, { libraries });
  expect([value.inputs, await outputsOf(value, ["00", "11", "01"])]).toEqual([["a", "b"], "0 0 1"]);
  expect(warnings).toEqual([
    expect.stringMatching(/the clock k reaches y, and is read there just before its edge, as 0/),
  ]);
});

test.for([
  [
    "FR r(.D(a), .K(k), .RN(b), .Q(q));\nFR s(.D(a), .K(q), .RN(b), .Q(y));",
    /^3: .* by q, which comes from a flip-flop/,
  ],
  ["ND g(.A(k), .B(a), .Y(n));\nFR s(.D(a), .K(n), .RN(b), .Q(y));", /^3: .* by n, which comes from logic/],
  ["ND g(.A(k), .B(a), .Y(n));\nFR s(.D(n), .K(k), .RN(b), .Q(y));", /^2: the clock k is also data/],
  ["TB t(.A(a), .E(b), .Z(y));", /^2: the output y has a three-state driver/],
])("%j is refused", async ([body, error]) => {
  for (const libraries of FORMS) expect(await refusal("f.v", design(body), { libraries })).toMatch(error);
});

test("a bus of three-state cells is their logic, and what is assumed of it is said", async () => {
  const body = "TB s(.A(a), .E(k), .Z(y)), t(.A(b), .E(a), .Z(y));";
  for (const libraries of FORMS) {
    const { value, warnings } = await readAll("f.v", design(body), { libraries });
    expect(await outputsOf(value)).toBe("0 0 0 1 0 0 1 1");
    expect(warnings).toEqual([expect.stringMatching(/0 where nothing drives it and 1 where its drivers fight/)]);
    expect(await outputsOf(await parsed("f.v", design(`tri1 y; ${body}`), { libraries }))).toBe("1 1 0 1 0 0 1 1");
  }
});
