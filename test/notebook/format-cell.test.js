import { expect, test } from "vitest";
import { CellRunner } from "../../src/notebook/cells.js";
import { highlighted } from "../../src/notebook/highlight.js";
import { errorOf, valueOf } from "../support/script.js";

const HALF = 'INPUT(a)\nINPUT(b)\nOUTPUT(s) # """\ns = XOR(a, b)\n';

/** What the last cell shows. */
async function shown(...cells) {
  const runner = new CellRunner({ folder: "." });
  let outcome;
  for (const cell of cells)
    outcome = await runner.run(cell, { name: "cell", signal: new AbortController().signal, emit() {} });
  return outcome.error?.traceback.join("\n") ?? outcome.result["text/plain"];
}

test.for([
  [`%%bench half\n${HALF}`, "[half.name, (simulate half).outputs]", '["half", ["0", "1", "1", "0"]]'],
  [`\n%%bench\r\n${HALF}`, "circuit.inputs", '["a", "b"]'],
  [
    "%%verilog\nmodule inverter(a, y); input a; output y; not g(y, a); endmodule",
    "(simulate inverter).outputs",
    '["1", "0"]',
  ],
  ["%%bench c with scan = 1 < 2 # cut\nINPUT(d)\nOUTPUT(q)\nq = DFF(d)", "c.inputs", '["d", "q"]'],
  ["%%pla with complete = true\n.i 1\n.o 1\n0 -\n1 1\n", "(simulate circuit).outputs", '["0", "1"]'],
  ["%%csv paper\nname,faults\ns27,32", "paper.faults", "[32]"],
])("%j binds what it reads", async ([cell, next, text]) => {
  expect(await shown(cell, next)).toBe(text);
});

test.for([
  ["%%bench half\nINPUT(a)\nOUTPUT(s)\ns = XOR(a, c)", "cell:4:12"],
  ["%%bench half with scna = true\n", "cell:1:19"],
  ["%%bench half with scan = = 1\n", " 1 | %%bench half with scan = = 1"],
  ["%%bench half adder\n", "only a name and options"],
  [`%%bench for\n${HALF}`, "for is a reserved word"],
  ["%%bnech half\n", "did you mean %%bench?"],
])("%j is refused at its place", async ([cell, part]) => {
  expect(await shown(cell)).toContain(part);
});

test("such a cell has completion and highlighting", () => {
  const runner = new CellRunner({ folder: "." });
  const matches = (text) => runner.complete(text, text.length).matches;
  expect([matches("%%ben"), matches("%%bench c with sca"), matches("%%bench c\nsca")]).toEqual([
    ["%%bench"],
    ["scan"],
    [],
  ]);
  expect(highlighted("%%verilog\nmodule load; // <b>")).toMatch(
    /"keyword">module<\/span> load; <span class="comment">\/\/ &#60;b/,
  );
  expect(highlighted('if """\n# load\n"""')).toMatch(
    /^<span class="keyword">if<\/span> <span class="string">[^<]*<\/span>$/,
  );
});

test("read places an error in the script, and names the circuit", async () => {
  expect(await errorOf('x = 1\nc = read """\n  INPUT(a)\n  OUTPUT(s)\n  s = XOR(a, c)\n"""')).toContain(
    "test.flab:5:14",
  );
  expect(await errorOf('read "adder.bench"')).toContain('write load "adder.bench"');
  expect(await valueOf('(read ".model m\\n.inputs a\\n.outputs a\\n.end" with name = "my wire").name')).toBe("my wire");
});
