import { expect, test } from "vitest";
import { VERBS } from "../src/commands/index.js";
import * as library from "../src/index.js";

// Programs depend on these names. A release may add to the lists, and never takes from them.

test("the library's exports", () => {
  expect(Object.keys(library).sort().join(" ")).toMatchInlineSnapshot(
    `"InputError Interrupted Random VERSION chart classify classifyUpsets compare cost costTable costs createSession errorText explain faultText harden inject jsonOf load loadCircuit locate plot read repair save show simulate simulateFaults textOf toPng toSvg write writeVerilog writeVerilogTestbench writeVhdl writeVhdlTestbench"`,
  );
});

test("the verbs and their options", () => {
  expect(
    VERBS.map(({ name, object, options }) => [name, object?.preposition ?? "-", ...Object.keys(options)].join(" ")),
  ).toMatchInlineSnapshot(`
    [
      "load - lut format top library complete encoding scan",
      "inject into count macros observable budget",
      "simulate against patterns start faults observe budget",
      "locate against patterns errors method limit effort budget generate",
      "repair against patterns errors method limit effort budget",
      "compare against start budget",
      "classify against faults powerup start observe engine multiplicity budget",
      "explain against patterns budget",
      "harden - scheme encoding recovery registers budget",
      "cost - lut",
      "plot - kind x y color title",
      "show - kind pattern state faults cycle around limit",
      "save as testbench",
    ]
  `);
});
