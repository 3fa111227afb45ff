import { describe, expect, test } from "vitest";
import { decodeText } from "../../src/formats/text.js";
import { outputsOf, parsed, refusal } from "./support.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const FORMS = {
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "CR alone": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "CRLF converted twice": (text) => Buffer.from(text.replaceAll("\n", "\r\r\n")),
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "UTF-16, big-endian": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 with no mark": (text) => utf16(text),
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  "no final newline": (text) => Buffer.from(text.trimEnd()),
  "a final Ctrl-Z": (text) => Buffer.from(`${text}\x1a`),
  tabs: (text) => Buffer.from(text.replaceAll(" ", "\t")),
  "no-break spaces": (text) => Buffer.from(text.replaceAll(" ", "\u00a0")),
};
/** Each is `a and not b`. */
const FILES = {
  "f.BENCH": "# café\nINPUT(a)\nINPUT(b)\nOUTPUT(z)\nn = NOT(b)\nz = AND(a, n)\n",
  "f.Blif": "# café\n.inputs a \\\n b\n.outputs z\n.names a b z\n10 1\n",
  "f.PLA": "# café\n.i 2\n.o 1\n10 1\n",
  "f.KISS2": "# café\n.i 2\n.o 1\n.r s\n10 s s 1\n0- s s 0\n11 s s 0\n",
  "f.V": "// café\nmodule f(a, b, z);\ninput a, b;\noutput z;\nassign z = a & ~b;\nendmodule\n",
  "f.AAG": "aag 3 2 0 1 1\n2\n4\n6\n6 5 2\ni0 a\nc\ncafé\n",
};

describe.each(Object.entries(FORMS))("with %s", (_, saved) => {
  test.each(Object.entries(FILES))("%s has its function", async (file, text) => {
    expect(await outputsOf(await parsed(file, saved(text)))).toBe("0 0 1 0");
  });
  test("patterns and faults are the same", async () => {
    expect(await parsed("f.LOG", saved("# café\n01 1\n1x 0\n"))).toMatchObject({
      patterns: ["01", "1x"],
      outputs: ["1", "0"],
    });
    expect(await parsed("f.FLT", saved("café /1\n"))).toEqual([{ kind: "stuck", net: "café", value: 1 }]);
  });
});

test("a string is cleaned as bytes are", () => {
  expect(decodeText("\ufeffa\r\nb", "f")).toBe("a\nb");
});

test.each([
  ["<!DOCTYPE HTML>\n<html><body>Not found</body></html>", /is an HTML page/],
  ["\n <html>\n", /is an HTML page/],
  ["404: Not Found", /web server's error page/],
  ["version https://git-lfs.github.com/spec/v1\noid sha256:00\n", /Git LFS pointer/],
  [Buffer.from([0x1f, 0x8b, 8, 0]), /gzip archive/],
  [Buffer.from([1, 2, 0, 0, 3]), /binary data/],
  ["", /holds no circuit/],
])("what is no circuit is called what it is: %s", async (content, cause) => {
  expect(await refusal("c17.bench", content)).toMatch(cause);
});

describe("the format", () => {
  test.each(Object.entries(FILES))("of %s shows in its content", async (_, text) => {
    expect(await outputsOf(await parsed("f.txt", text))).toBe("0 0 1 0");
  });
  test("of patterns and of faults shows too", async () => {
    expect((await parsed("vectors", "* made up\n1: 01\n")).patterns).toEqual(["01"]);
    expect(await parsed("f.ufaults", "a->b /0\n")).toHaveLength(1);
  });
  test("can be given, by name or by extension", async () => {
    for (const format of ["verilog", "v", ".V"])
      expect((await parsed("f.bench", FILES["f.V"], { format })).name).toBe("f");
    expect(await refusal("f", "", { format: "blf" })).toMatch(/no format "blf" = did you mean blif/);
  });
  test("is suggested where the extension misleads", async () => {
    expect(await refusal("f.blif", FILES["f.BENCH"])).toMatch(/^2: .* = the content looks like bench/);
    expect(await refusal("f.edif", "(edif f")).toMatch(/an EDIF netlist, which is not read = .*write Verilog/);
  });
});
