// The logic of Altera's (Intel's) devices, as Quartus's netlist writer names it.
import { type Family, type Primitive, textOf } from "./primitive.js";

const FOUR_INPUTS = /^(?:cyclone(?:ii|iii|iiils|iv|ive|10lp)|fiftyfivenm)$/;
const ADAPTIVE = /^(?:cyclonev|cyclone10gx|arriav|arriavgz|arriaii|stratix(?:iii|iv|v)|twentynm)$/;
const DEVICE_PINS = "devclrn = 1, devpor = 1";

const LOGIC_ELEMENT: Primitive = {
  ports: "output combout, cout, input dataa = 0, datab = 0, datac = 0, datad = 0, cin = 0",
  parameters: ["[15:0] lut_mask = 0", 'sum_lutc_input = "datac"'],
  table: "lut_mask",
  body: `assign combout = lut_mask[{datad, sum_lutc_input == "cin" ? cin : datac, datab, dataa}];
    assign cout = lut_mask[{cin, datab, dataa}];`,
};

const ADAPTIVE_MODULE: Primitive = {
  ports: `output combout, sumout, cout, shareout,
    input dataa = 0, datab = 0, datac = 0, datad = 0, datae = 0, dataf = 0, datag = 0, cin = 0, sharein = 0`,
  parameters: ["[63:0] lut_mask = 0", 'extended_lut = "off"', 'shared_arith = "off"'],
  table: "lut_mask",
  body: `assign combout = lut_mask[{dataf, datae, datad, extended_lut == "on" && datae ? datag : datac, datab, dataa}];
    assign shareout = lut_mask[{2'b10, datad, datac, datab, dataa}];
    wire first = lut_mask[{datad, datac, datab, dataa}];
    wire second = shared_arith == "on" ? sharein : !lut_mask[{2'b10, dataf, datac, datab, dataa}];
    assign sumout = first ^ second ^ cin, cout = first & second | cin & (first | second);`,
};

const REGISTER: Primitive = {
  ports: `output reg q = power_up == "high",
    input d = 0, clk = 0, ena = 1, clrn = 1, prn = 1, aload = 0, asdata = 0, sclr = 0, sload = 0, ${DEVICE_PINS}`,
  parameters: ['power_up = "low"'],
  body: `always @(posedge clk or negedge clrn or negedge prn or posedge aload)
    if (!clrn) q <= 0; else if (!prn) q <= 1; else if (aload) q <= asdata;
    else if (ena) q <= !sclr && (sload ? asdata : d);`,
};

/** The latch of a clock buffer with an enable. */
const GATED = "reg on; always @* if (!k) on <= ena; assign outclk = k & on;";

const CELLS: ReadonlyMap<string, Primitive> = new Map(
  Object.entries({
    io_ibuf: { ports: "output o, input i = 0, ibar = 0, dynamicterminationcontrol = 0", body: "assign o = i;" },
    io_obuf: {
      ports: `output o, obar, input i, oe = 1, devoe = 1, dynamicterminationcontrol = 0,
        input [15:0] seriesterminationcontrol, parallelterminationcontrol`,
      parameters: ['open_drain_output = "false"'],
      body: `wire drains = open_drain_output == "true";
        bufif1 (o, i & !drains, oe & !(drains & i)), (obar, !i & !drains, oe & !(drains & !i));`,
    },
    clkctrl: {
      ports: `output outclk, input [3:0] inclk, input [1:0] clkselect = 0, input ena = 1, ${DEVICE_PINS}`,
      body: (parameters) => {
        const mode = textOf(parameters, "ena_register_mode") ?? "falling edge";
        const gate = { none: "assign outclk = k & ena;", "falling edge": GATED }[mode];
        return gate && `wire k = inclk[clkselect]; ${gate}`;
      },
    },
    clkena: {
      ports: "output outclk, enaout, input inclk, ena = 1",
      body: (parameters) => {
        const mode = textOf(parameters, "ena_register_mode") ?? "always enabled";
        if (mode === "always enabled") return "assign outclk = inclk, enaout = 1'b1;";
        if (textOf(parameters, "disable_mode") === "high") return undefined;
        const gate = { none: "assign outclk = k & ena;", "falling edge": GATED }[mode];
        return gate && `wire k = inclk; assign enaout = ena; ${gate}`;
      },
    },
  } satisfies Record<string, Primitive>),
);

function find(name: string): Primitive | undefined {
  if (name === "dffeas") return REGISTER;
  const [, device = "", cell] = /^([a-z\d]+)_(\w+)$/.exec(name) ?? [];
  const logic = FOUR_INPUTS.test(device) ? LOGIC_ELEMENT : ADAPTIVE.test(device) ? ADAPTIVE_MODULE : undefined;
  return logic && (cell === "lcell_comb" ? logic : CELLS.get(cell));
}

export const ALTERA: Family = { maker: "Altera (Intel)", find };
