// Yosys's commands from processes to gates.
import { arithmeticCommands } from "./arithmetic.js";
import { REGISTER_MARK } from "./wires.js";

/** Set on the ports of every module. What drives them is kept, so that an instance can be written out again. */
export const PORT_MARK = "faultlab_port";

const PORTS = `a:${PORT_MARK}`;
const PORT_INVERTERS = `${PORTS} %a %ci1:+[Y] t:$_NOT_ t:$not r:Y_WIDTH=1 %i %u t:$logic_not r:A_WIDTH=1 %i %u %i`;
const FLIPFLOPS = "t:$*dff* t:$*DFF* %u";
const MARK_REGISTERS = `setattr -set ${REGISTER_MARK} 1 ${FLIPFLOPS} %x:+[Q] w:* %i`;

const FLATTENING = [
  MARK_REGISTERS,
  "setattr -mod -unset keep_hierarchy",
  "setattr -unset keep_hierarchy",
  "flatten -noscopeinfo",
  "delete t:$print t:$check t:$specify* t:$specrule t:$scopeinfo t:$assert t:$assume t:$cover",
];

/** For a netlist, which stays gate for gate. */
export const NETLIST_PASSES: readonly string[] = [...FLATTENING, "dffunmap", "write_json"];

/** No pass here merges, moves or re-encodes a register, or drops a bit of one in use. */
export const rtlPasses = (rtlil: string): readonly string[] => [
  "proc -norom -noopt",
  `setattr -set ${PORT_MARK} 1 x:* a:keep %d`,
  ...FLATTENING,
  "tribuf",
  // On a copy with a gate for each assignment, two drivers of a net stay apart, and those of unread nets are dropped.
  "design -push-copy",
  "insbuf -buf $_NOT_ A Y",
  "opt_clean",
  "check",
  "design -pop",
  "opt_clean",
  "opt_expr -keepdc",
  // An inverter outside a port and one inside have just cancelled.
  `setattr -set keep 1 -set ${PORT_MARK} 1 ${PORT_INVERTERS}`,
  "opt_clean",
  ...arithmeticCommands(rtlil),
  "memory_collect",
  "memory_map",
  `setattr -set ${REGISTER_MARK} 1 c:$memory* %x:+$dff[Q] w:* %i`,
  "opt_clean",
  `setattr -set keep 1 ${FLIPFLOPS} ${PORTS} %u`,
  `setattr -unset keep ${PORTS} c:* %i`,
  "techmap t:$lut %n",
  "dffunmap",
  "opt_expr -mux_bool -keepdc",
  `opt_merge * ${FLIPFLOPS} %d`,
  "opt_clean",
  "write_json",
];
