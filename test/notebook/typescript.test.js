// Through the built kernel, because the cells' types are those of dist/.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { KernelClient } from "../kernel/client.js";
import { scratchFolder } from "../support/outside.js";

let kernel;
beforeAll(async () => {
  kernel = await KernelClient.start();
  await kernel.execute('model = load "four-macros"\nrows = for n in 1..3 { { n: n, fault: flip g3[110] } }');
});
afterAll(() => kernel.stop());

async function valueOf(code) {
  const { reply, result } = await kernel.execute(code);
  expect(reply.traceback).toBeUndefined();
  return result;
}
const errorOf = async (code) =>
  (await kernel.execute(code)).reply.traceback?.join("\n").replace(/cell \[\d+\]/, "cell");

test("the language's variables arrive with their types", async () => {
  expect(await valueOf("%%ts\nmodel.inputs.length + rows[2].n + rows[0].fault.kind")).toBe("8flip");
  expect(await errorOf("%%ts\nconst n = 1;\nmodel.input")).toMatchInlineSnapshot(`
    "error: Property 'input' does not exist on type 'Circuit'. Did you mean 'inputs'?
      --> cell:3:7
     3 | model.input
       |       ^^^^^"
  `);
  expect(await errorOf("%%ts\nconst wrong: string = rows[0].n")).toContain(
    "'number' is not assignable to type 'string'",
  );
});

test("what TypeScript binds is a variable of the language", async () => {
  await valueOf(
    '%%ts\nconst chip = await faultlab.inject(model, [rows[0].fault]);\nconst sizes = [{ name: "a", size: 2 }];',
  );
  expect(await valueOf("[(simulate model against chip).errors, sizes.size]")).toBe("[2, [2]]");
  expect(await errorOf("%%ts\nchip.nothing")).toContain("does not exist on type 'Circuit'");
});

test("a name takes the value and the type of its latest binding, on either side", async () => {
  await valueOf("%%ts\nlet x = 1;");
  await valueOf('x = "text"');
  expect(await valueOf("%%ts\nx = x.toUpperCase(); x")).toBe("TEXT");
  expect(await valueOf("x")).toBe("TEXT");
  await valueOf("x = [1]");
  await valueOf("%%ts\n0");
  expect(await errorOf("%%ts\nx.toUpperCase()")).toContain("readonly number[]");
});

test("a variable of an earlier cell works as a shorthand property", async () => {
  await valueOf("patterns = 3");
  expect(await valueOf("%%ts\n(await faultlab.simulate(model, { patterns })).outputs.length")).toBe("3");
});

test("functions, maps and values that hold themselves stay in TypeScript", async () => {
  await valueOf(
    "%%ts\nconst twice = (n: number) => 2 * n, table = new Map([[1, 2]]), loop: unknown[] = []; loop.push(loop);",
  );
  expect(await valueOf("%%ts\nnew Map([[twice(2), table.size]])")).toBe("Map(1) { 4 => 1 }");
  for (const name of ["twice", "table", "loop"]) expect(await errorOf(name)).toContain(name);
});

test("a name that JavaScript reserves does not break the cells", async () => {
  await valueOf('class = "partial"\nnew = 1\nname = "n"\nplot_ = 2\nchart = 3');
  expect(await valueOf("%%ts\nname + plot_ + chart")).toBe("n23");
});

test("a cell that throws shows no stack and binds nothing", async () => {
  await valueOf("held = 1");
  expect(await errorOf('%%ts\nconst held = 2, fresh = 3;\nthrow new RangeError("too far");')).toBe(
    "error: RangeError: too far\n  --> cell",
  );
  expect([await valueOf("held"), await valueOf("%%ts\nheld")]).toEqual(["1", "1"]);
  expect(await errorOf("fresh")).toContain("fresh");
  expect(await errorOf('%%ts\nawait faultlab.load("nowhere.bench")')).toMatch(/^error: .*nowhere\.bench/);
});

test("console, process and Node's modules type-check in any folder", async () => {
  const { printed } = await kernel.execute(
    '%%ts\nimport { basename } from "node:path";\nconsole.log(basename("a/b")); void process.stdout.write("c");',
  );
  expect(printed).toBe("b\nc");
});

test("the library and a module beside the notebook can be imported", async () => {
  writeFileSync(
    join(kernel.folder, "helper.ts"),
    'import { VERSION } from "faultlab";\nexport const half = (n: number) => VERSION && n / 2;',
  );
  await valueOf('%%ts\nimport { type Circuit, load } from "faultlab";\nimport { half } from "./helper";');
  expect(await valueOf('%%ts\nconst adder: Circuit = await load("adder.bench"); half(adder.macros.length)')).toBe("10");
  expect(await valueOf("%provenance")).toMatch(/^[0-9a-f]{64} {2}adder\.bench$/m);
});

test("charts and tables are displayed as the language displays them", async () => {
  const code =
    '%%ts\ndisplay(rows); display(await plot([1, 2]));\nfaultlab.chart({ data: { values: [{ a: 1 }] }, mark: "bar" })';
  const [table, ...charts] = (await kernel.execute(code)).published.slice(1).map(({ content }) => content.data);
  expect(table["text/html"]).toContain("flip g3[110]");
  expect(charts.map((data) => data["image/svg+xml"].slice(0, 4))).toEqual(["<svg", "<svg"]);
});

test("Shift-Tab shows a type and its documentation", async () => {
  const code = "%%ts\nmodel.depth";
  const { reply } = await kernel.request("inspect_request", { code, cursor_pos: code.length - 1 });
  expect(reply.data["text/plain"]).toMatch(/depth: number[^]*most macros on a path/);
});

test.for([
  "simulate model",
  'simulate model with faults = "stuck"',
  "locate model against model",
  "repair model against model",
  "compare model against model",
  "classify model",
  'classify (load "m4") against (load "m4-faulty")',
  'classify (load "m4") with faults = "upset"',
  'explain load "m4"',
  "plot [1]",
  "show model",
  "random flip",
])("the value of `%s` has a type of the library", async (code) => {
  await valueOf(`value = ${code}`);
  expect(await errorOf("%%ts\nvalue.nothing")).toContain("does not exist on type");
});

test("display shows a value as it is at that moment", async () => {
  const { published } = await kernel.execute("%%ts\nconst list = [1]; display(list); list.push(2); display(list);");
  expect(published.slice(1).map(({ content }) => content.data["text/plain"])).toEqual(["[1]", "[1, 2]"]);
});

test("a VCD file that is too long to hold is recorded too", async (context) => {
  const path = join(scratchFolder(context), "long.vcd");
  const header = "$scope module tb $end $var wire 1 ! a $end $upscope $end $enddefinitions $end\n#0\n";
  writeFileSync(path, header + "0!\n".repeat(3_000_000));
  await valueOf(`%%ts\n(await faultlab.load(${JSON.stringify(path)})).name`);
  expect(await valueOf("%provenance")).toContain("long.vcd");
});

test("the library's warnings are shown, as a verb's are", async () => {
  writeFileSync(join(kernel.folder, "open.blif"), ".model m\n.outputs z\n.names $undef\n.names $undef z\n1 1");
  const fromVerb = (await kernel.execute('open = load "open.blif"')).printed;
  expect(fromVerb).toContain("warning: ");
  expect((await kernel.execute('%%ts\nvoid (await faultlab.load("open.blif"));')).printed).toBe(fromVerb);
});
