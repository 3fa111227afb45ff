import { expect, test } from "vitest";
import { VERBS } from "../src/commands/index.js";
import * as library from "../src/index.js";

// Programs depend on these names. A release may add to the lists, and never takes from them.

test("the library's exports", () => {
  expect(Object.keys(library).sort().join(" ")).toMatchInlineSnapshot(
    `"InputError Interrupted Random VERSION campaign chart classify classifyUpsets compare cost costTable costs createSession dictionary errorText explain explainCollapsing explainMacro explainNets explainSearch explainTestability faultText harden inject jsonOf load loadCircuit locate merge plot read redesign repair save seal show simulate simulateFaults textOf toPng toSvg write writeVerilog writeVerilogTestbench writeVhdl writeVhdlTestbench"`,
  );
});

test("the verbs and their options", () => {
  expect(
    VERBS.map(({ name, object, options }) => [name, object?.preposition ?? "-", ...Object.keys(options)].join(" ")),
  ).toMatchInlineSnapshot(`
    [
      "load - lut format top library parameters defines includes reset alarms budget complete encoding scan scope clock",
      "read - name lut format top parameters defines reset alarms budget complete encoding scan scope clock",
      "inject into count macros cycles observable budget",
      "seal - name",
      "simulate against patterns start hold probe scope faults observe budget",
      "dictionary - faults patterns start hold responses generate budget",
      "locate against patterns errors method limit effort budget start hold generate",
      "repair against patterns errors method limit effort budget",
      "compare against start hold budget",
      "classify against faults powerup start hold observe engine multiplicity sites patterns budget",
      "explain against macro pattern state faults fault kind patterns budget",
      "redesign - goal faults powerup start hold budget",
      "campaign - patterns start hold faults sites cycles outputs grace sample margin shard budget",
      "merge -",
      "harden - scheme encoding recovery registers guide target logic corrected refresh budget",
      "cost - lut",
      "plot - kind x y color facet error log xtitle ytitle cycle title",
      "show against kind pattern state faults cycle step tables around limit",
      "save as testbench dropin outlines circuit",
    ]
  `);
});
