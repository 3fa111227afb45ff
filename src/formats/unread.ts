// Formats that are known and not read, each with the way to one that is.
import { InputError } from "../support/errors.js";
import type { InputFile } from "./source.js";
import { firstBytes } from "./text.js";

const UNREAD = [
  {
    what: "an EDIF netlist",
    extension: /\.(?:edif|edf|edn|edo)$/i,
    mark: /^\s*\(edif\s/i,
    hint: "have the tool that made it write Verilog; in Vivado: read_edif, link_design, write_verilog -mode funcsim",
  },
  {
    what: "a pattern file in STIL or WGL",
    extension: /\.(?:stil|spf|wgl)$/i,
    mark: /^\s*STIL\s+\d/,
    hint: "have the ATPG tool write a Verilog test bench, simulate that with $dumpvars, and load the VCD file",
  },
  {
    what: "a waveform in FST",
    extension: /\.fst$/i,
    hint: "convert it with GTKWave's tool: fst2vcd -f in.fst -o out.vcd",
  },
  {
    what: "a waveform in FSDB",
    extension: /\.fsdb$/i,
    hint: "convert it with Verdi's tool: fsdb2vcd in.fsdb -o out.vcd",
  },
  { what: "a waveform in WLF", extension: /\.wlf$/i, hint: "convert it with Questa's tool: wlf2vcd -o out.vcd in.wlf" },
  { what: "a waveform in GHW", extension: /\.ghw$/i, mark: /^GHDLwave/, hint: "run GHDL with --vcd=out.vcd instead" },
  {
    what: "Yosys's RTLIL",
    extension: /\.(?:rtl)?il$/i,
    hint: "convert it: yosys -p 'proc; write_json out.json' in.il",
  },
];

/** Before a file is decoded, since some of these are binary. */
export function refuseUnread({ file, content }: InputFile): void {
  const start = typeof content === "string" ? content.slice(0, 100) : firstBytes(content);
  const known = UNREAD.find(({ extension, mark }) => extension.test(file) || mark?.test(start));
  if (known) throw new InputError(`${file} is ${known.what}, which is not read`, { place: { file }, hint: known.hint });
}
