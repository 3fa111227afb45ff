import fc from "fast-check";
import { expect, test } from "vitest";
import { faultText } from "../../../src/circuit/fault.js";
import { csvOf } from "../../../src/display/csv.js";
import { errorText } from "../../../src/display/error-text.js";
import { jsonOf } from "../../../src/display/json.js";
import { read } from "../../../src/formats/read.js";
import { scratchFolder } from "../../support/outside.js";
import { valueOf } from "../../support/script.js";

async function tableOf(text, file = "t.csv") {
  const warnings = [];
  const rows = await read(text, file, { onWarning: (message) => warnings.push(message) });
  return { rows, warnings };
}

const ROWS = [
  { name: "é, b", share: 1234.5, bits: "01" },
  { name: "c", share: -0.25, bits: "10" },
];

test.for([
  ["plain", 'name,share,bits\n"é, b",1234.5,01\nc,-0.25,10'],
  ["German", "name;share;bits\r\né, b;1.234,50;'01\r\nc;-0,25;'10\r\n;;\r\n"],
  ["tabs", 'name\tshare\tbits\né, b\t1 234,5\t="01"\n\nc\t\u22120,25\t="10"\n'],
  ["all quoted", '\ufeff"name","share","bits"\n"é, b","1,234.5","01"\n"c","-2.5E-1","10"\n'],
  ["sep and comments", "sep=|\n# a, b, c\nname | share | bits |\né, b | 1234.5 | 01 |\nc | -.25 | 10 |\n"],
  ["UTF-16", Buffer.from('\ufeffname,share,bits\n"é, b",+1234.5,01\nc,-0.25,10', "utf16le")],
])("%s CSV gives the same table", async ([, text]) => {
  expect(await tableOf(text)).toEqual({ rows: ROWS, warnings: [] });
});

test.for([
  [
    "a,b\n1,TRUE\n#N/A,false\n12%,",
    [
      { a: 1, b: true },
      { a: null, b: false },
      { a: 12, b: null },
    ],
  ],
  [',n\n0,"x\n""y"""', [{ column_1: 0, n: 'x\n"y"' }]],
  [
    "net,test,n\n10,10,10\nG5,11,11",
    [
      { net: "10", test: "10", n: 10 },
      { net: "G5", test: "11", n: 11 },
    ],
  ],
  ["n\n1,5\n2", [{ n: 1.5 }, { n: 2 }]],
  ["n\n12345678901234567890", [{ n: "12345678901234567890" }]],
  ["a,b\n", []],
])("%j is read", async ([text, rows]) => {
  expect(await tableOf(text)).toEqual({ rows, warnings: [] });
});

test.for([
  ["Results,,\n\na,b,c\n1,2,3", [{ a: 1, b: 2, c: 3 }], "left out, as a title (line 1)"],
  ["a;b\n1,234;x", [{ a: 1.234, b: "x" }], '"1,234" in the column "a" is read as 1.234'],
  [
    "a,b\n1,2\n3",
    [
      { a: 1, b: 2 },
      { a: 3, b: null },
    ],
    "the rest are read as none (line 3)",
  ],
  ["a\n2\n3\n4\nmany", ["2", "3", "4", "many"].map((a) => ({ a })), '"many" is no number (line 5)'],
  ["a\nb\nc\nTotal", ["b", "c", "Total"].map((a) => ({ a })), "is read as one more record (line 4)"],
])("%j is read with a warning", async ([text, rows, warning]) => {
  expect(await tableOf(text)).toEqual({ rows, warnings: [expect.stringContaining(warning)] });
});

test.for([
  ["t.csv", "a,a\n1,2", 'the header has "a" twice', 1],
  ["t.csv", "a,b\n1,2\n3,4\n5,6,7", "this row has 3 values", 4],
  ["t.csv", 'a,b\n1,"2\n3,4', "never closed", 2],
  ["t.csv", "3,4\n5,6", "needs a header", 1],
  ["t.csv", "\n", "holds no table", 1],
  ["t.json", '[\n{ "a": 1 },\n{ "a": 2, }\n]', "unexpected }", 3],
  ["t.json", '[\n{ "a": NaN }]', "unexpected NaN", 2],
  ["t.json", '[\n{ "a": 1 }\n', "ends too early", 2],
])("%s with %j is refused", async ([file, text, message, line]) => {
  const error = await tableOf(text, file).catch(errorText);
  expect(error).toContain(message);
  expect(error).toContain(`${file}:${line}`);
});

test("bits with no header are patterns", async () => {
  expect((await tableOf("0,1,0\n1,1,0\n")).rows.patterns).toEqual(["010", "110"]);
});

test("JSON may have a value on each line", async () => {
  expect((await tableOf('{"a":1}\n{"a":null}\n', "t.json")).rows).toEqual([{ a: 1 }, { a: null }]);
});

test("what is saved is loaded again", async () => {
  const name = fc.constantFrom("a", "10", "output", "x[3]", 'q", r', "\\ ]");
  const fault = fc.oneof(
    ...[
      { kind: "stuck", net: name, value: fc.constantFrom(0, 1) },
      { kind: "stuck", net: name, sink: name, pin: 2, value: 1 },
      { kind: "rewire", net: name, output: true, to: name },
      { kind: "flip", macro: name, row: fc.constantFrom("", "010") },
      { kind: "bridge", net: name, mode: "over", other: name },
      { kind: "upset", flipflop: name, cycle: 12 },
      { kind: "glitch", net: name, cycle: 1 },
      { kind: "transition", state: name, input: fc.constantFrom("", "-1"), gives: "0-" },
      { kind: "transition", state: name, input: "0", to: name },
      { kind: "powerup", flipflop: name, value: "x" },
    ].map((parts) =>
      fc.record(
        Object.fromEntries(
          Object.entries(parts).map(([key, part]) => [key, part instanceof fc.Arbitrary ? part : fc.constant(part)]),
        ),
        { noNullPrototype: true },
      ),
    ),
  );
  const text = fc.string({ unit: fc.constantFrom(..."01 ,;\"'=-.#\n\tx", "true", "NA"), minLength: 1, maxLength: 4 });
  const cells = [
    text,
    fault,
    fc.array(fault, { minLength: 1 }),
    fc.boolean(),
    fc.integer(),
    fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((x) => x + 0),
  ];
  const tables = fc
    .array(fc.constantFrom(...cells), { minLength: 1, maxLength: 3 })
    .chain((types) =>
      fc.array(fc.tuple(...types.map((type, i) => (i === 0 ? type : fc.option(type)))), { minLength: 1, maxLength: 4 }),
    )
    .map((rows) => rows.map((row) => Object.fromEntries(row.map((cell, i) => [`c${i}`, cell]))));
  const property = fc.asyncProperty(tables, async (rows) => {
    expect((await tableOf(csvOf({ rows }))).rows).toEqual(rows);
    expect((await tableOf(JSON.stringify(jsonOf(rows)), "t.json")).rows).toEqual(rows);
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 400) });
  expect(faultText((await tableOf("f\nstuck a->b at 1")).rows[0].f)).toBe("stuck a->b at 1");
});

test("a saved result's faults can be injected, and a table serves as patterns", async (context) => {
  const script = `
c = load "counter"
k = classify c
save k as "k.csv"
save k as "k.json"
rows = load "k.csv"
assert rows.fault == k.faults.fault and (load "k.json").faults.fault == rows.fault
assert (inject rows[0].fault into c).faults == [k.faults[0].fault]
half = read "INPUT(a)\\nINPUT(b)\\nOUTPUT(s)\\ns = XOR(a, b)"
(simulate half with patterns = (read "b,a\\n0,1\\n1,1" with format = "csv")).outputs`;
  expect(await valueOf(script, { folder: scratchFolder(context) })).toEqual(["1", "0"]);
});

test.for([
  ["t.csv", "name,n\nZoë,1"],
  ["t.json", '[{"name":"Zoë","n":1}]'],
])("%s in a code page is read with a warning", async ([file, text]) => {
  const [legacy, plain] = await Promise.all(["latin1", "utf8"].map((code) => tableOf(Buffer.from(text, code), file)));
  expect(legacy).toEqual({ rows: plain.rows, warnings: [expect.stringContaining('if "ë" is wrong')] });
  expect(plain.warnings).toEqual([]);
});
