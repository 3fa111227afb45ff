// The logic of Lattice's iCE40, as Yosys's synth_ice40 and iCEcube2 name it.
import type { Parameters } from "../../design/module.js";
import type { Family, Primitive } from "./primitive.js";

/** Plain and registered pins. One at double data rate, or with a latch, has no model. */
function padBody(parameters: Parameters): string | undefined {
  const type = (parameters.get("PIN_TYPE") ?? "").padStart(6, "0").slice(-6);
  const [enabling, output, input] = [type.slice(0, 2), type.slice(2, 4), type.slice(4)];
  if (/[^01]/.test(type) || input.startsWith("1") || (enabling !== "00" && output === "00")) return undefined;
  const edge = parameters.get("NEG_TRIGGER")?.endsWith("1") ? "negedge" : "posedge";
  const registers: string[] = [];
  const registered = (pin: string, clock: string): string => {
    registers.push(`reg ${pin}_q; always @(${edge} ${clock}) if (CLOCK_ENABLE) ${pin}_q <= ${pin};`);
    return `${pin}_q`;
  };
  let body = `assign D_IN_0 = ${input === "01" ? "PACKAGE_PIN" : registered("PACKAGE_PIN", "INPUT_CLK")};`;
  if (enabling !== "00") {
    const data = output === "10" ? "D_OUT_0" : `${output === "11" ? "~" : ""}${registered("D_OUT_0", "OUTPUT_CLK")}`;
    const enable =
      enabling === "01" ? "1'b1" : enabling === "10" ? "OUTPUT_ENABLE" : registered("OUTPUT_ENABLE", "OUTPUT_CLK");
    body += `bufif1 (PACKAGE_PIN, ${data}, ${enable});`;
  }
  return registers.join(" ") + body;
}

const FIXED: ReadonlyMap<string, Primitive> = new Map(
  Object.entries({
    SB_LUT4: {
      ports: "output O, input I0 = 0, I1 = 0, I2 = 0, I3 = 0",
      parameters: ["[15:0] LUT_INIT = 0"],
      table: "LUT_INIT",
      body: "assign O = LUT_INIT[{I3, I2, I1, I0}];",
    },
    SB_CARRY: { ports: "output CO, input I0, I1, CI", body: "assign CO = I0 & I1 | CI & (I0 | I1);" },
    SB_GB: {
      ports: "output GLOBAL_BUFFER_OUTPUT, input USER_SIGNAL_TO_GLOBAL_BUFFER",
      body: "assign GLOBAL_BUFFER_OUTPUT = USER_SIGNAL_TO_GLOBAL_BUFFER;",
    },
    SB_IO: {
      ports: `inout PACKAGE_PIN, output D_IN_0, D_IN_1, input LATCH_INPUT_VALUE = 0, CLOCK_ENABLE = 1,
        INPUT_CLK = 0, OUTPUT_CLK = 0, OUTPUT_ENABLE = 0, D_OUT_0 = 0, D_OUT_1 = 0`,
      body: padBody,
    },
  }),
);

/** `SB_DFF`, then N for the falling edge, E for an enable, and R or S, with an S before it if it waits for the edge. */
function find(name: string): Primitive | undefined {
  const match = /^SB_DFF(N?)(E?)(?:(S?)([RS]))?$/.exec(name);
  if (!match) return FIXED.get(name);
  const [, falling, enable, synchronous, pin] = match;
  const [force, enabled] = [pin ? `if (${pin}) Q <= ${Number(pin === "S")}; else` : "", enable ? "if (E)" : ""];
  return {
    ports: `output reg Q = 0, input C${enable ? ", E = 1" : ""}${pin ? `, ${pin}` : ""}, D`,
    body: `always @(${falling ? "negedge" : "posedge"} C${pin && !synchronous ? ` or posedge ${pin}` : ""})
      ${synchronous ? `${enabled} ${force}` : `${force} ${enabled}`} Q <= D;`,
  };
}

export const ICE40: Family = { maker: "Lattice's iCE40", find };
