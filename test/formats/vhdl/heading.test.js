import { expect, test } from "vitest";
import { Source } from "../../../src/formats/source.js";
import { entityOf } from "../../../src/formats/vhdl/heading.js";

test.for([
  ["string", '"front-end"'],
  ["string", '"serial port (a)"'],
  ["string", '"a--b; /* ""c"")"'],
  ["character", "')'"],
  ["character", `character'('"')`],
  ["std_logic", "std_logic'('0')"],
])("a generic of type %s with the default %s hides nothing after it", ([type, value]) => {
  const content = `entity e is generic (A : ${type} := ${value}; -- isn't the end
    N : positive := 2); port (q : out unsigned(N - 1 downto 0)); end;`;
  const { heading, ports } = entityOf("e", [{ name: "q" }], [new Source({ file: "e.vhd", content })], {});
  expect(heading.parameters).toEqual([
    { name: "A", type, value },
    { name: "N", type: "positive", value: "2" },
  ]);
  expect(ports).toEqual([{ name: "q", type: "unsigned(N - 1 downto 0)" }]);
});
