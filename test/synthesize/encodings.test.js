import { expect, test } from "vitest";
import { stateCubes } from "../../src/circuit/encode.js";
import { codesOf, ENCODINGS } from "../../src/synthesize/encodings.js";

const states = (count) => Array.from({ length: count }, (_, i) => `S${i}`);

test("the standard codes of five states", () => {
  expect(ENCODINGS.map((encoding) => codesOf("m", states(5), encoding).join(" "))).toEqual([
    "000 001 010 011 100",
    "000 001 011 010 110",
    "00001 00010 00100 01000 10000",
    "000 001 011 111 110",
  ]);
});

test("each state's cube holds its own code and no other, in one bit for one-hot and two for Johnson", () => {
  for (let count = 1; count < 20; count++) {
    for (const encoding of ENCODINGS) {
      const codes = codesOf("m", states(count), encoding);
      stateCubes(codes).forEach((cube, state) => {
        expect(codes.filter((code) => new RegExp(cube.replaceAll("-", ".")).test(code))).toEqual([codes[state]]);
        const literals = { onehot: 1, johnson: 2 }[encoding];
        if (literals && count > 6) expect(cube.replaceAll("-", "").length).toBeLessThanOrEqual(literals);
      });
    }
  }
});

test.for([
  [{ S0: "00", S1: "01", S2: "01" }, "gives S1 and S2 the same code, 01"],
  [{ S0: "00", S1: "01" }, "gives no code to S2"],
  [{ S0: "00", S1: "01", S2: "10", S9: "11" }, "m has no state S9"],
  [{ S0: "00", S1: "01", S2: "100" }, "the code of S2 has 3 bits and that of S0 has 2"],
  [{ S0: "00", S1: 1, S2: "10" }, "the code of S1 must be bits in quotes"],
  ["grey", 'there is no encoding "grey"'],
])("refuses the encoding %j", ([encoding, message]) => {
  expect(() => codesOf("m", states(3), encoding)).toThrow(message);
});
