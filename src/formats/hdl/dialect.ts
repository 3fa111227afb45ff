/** What differs between Verilog and VHDL in names and expressions. */
export interface Dialect {
  readonly language: "verilog" | "vhdl";
  readonly reserved: ReadonlySet<string>;
  readonly ignoresCase: boolean;
  /** Whether logic may read an output port. */
  readonly readsOutputs: boolean;
  /** The identifier that keeps `name` exactly, if there is one. */
  exact(name: string): string | undefined;
  index(bus: string, index: number): string;
  bit(value: string): string;
  bits(values: string): string;
  concatenation(parts: readonly string[]): string;
  /** Left out where the language has no such operator. */
  choice?(select: string, high: string, low: string): string;
  /** An identifier for any printable name, at the price of its looks. */
  escaped(name: string): string;
  readonly not: string;
  readonly and: string;
  readonly or: string;
  readonly xor: string;
}

const words = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

/** Those of SystemVerilog too, since many tools read every file as that. */
const VERILOG_WORDS = words(`
  accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bins
  binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config const
  constraint context continue cover covergroup coverpoint cross deassign default defparam design disable dist do edge
  else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule
  endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually expect
  export extends extern final first_match for force foreach forever fork forkjoin function generate genvar global
  highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input
  inside instance int integer interconnect interface intersect join join_any join_none large let liblist library local
  localparam logic longint macromodule matches medium modport module nand negedge nettype new nexttime nmos nor
  noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive priority program
  property protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase
  randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0
  rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled
  signed small soft solve specify specparam static string strong strong0 strong1 struct super supply0 supply1
  sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri
  tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var
  vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within wone wor wreal xnor xor`);

/** Those of VHDL-2008, and the library names and attributes that the written code relies on. */
const VHDL_WORDS = words(`
  abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body buffer
  bus case component configuration constant context cover default disconnect downto else elsif end entity exit
  fairness file for force function generate generic group guarded if impure in inertial inherit inout is label library
  linkage literal loop map mod nand new next nor not null of on open or others out package parameter port postponed
  procedure process property protected pure range record register reject release rem report restrict
  restrict_guarantee return rol ror select sequence severity shared signal sla sll sra srl strong subtype then to
  transport type unaffected units until use variable vmode vprop vunit wait when while with xnor xor
  ieee std work std_logic std_logic_vector std_logic_1164 rising_edge falling_edge to_x01 failure syn_keep string boolean positive true rtl
  keep dont_touch syn_preserve preserve fsm_encoding`);

export const VERILOG: Dialect = {
  language: "verilog",
  reserved: VERILOG_WORDS,
  ignoresCase: false,
  readsOutputs: true,
  exact(name) {
    if (/^[A-Za-z_]\w*$/.test(name) && !VERILOG_WORDS.has(name)) return name;
    // An escaped identifier may hold any printable character, but preprocessors act on some before they see that.
    return /^[!-~]+$/.test(name) && !/[`"\\]|\/[/*]|\*\/|^\$/.test(name) ? `\\${name} ` : undefined;
  },
  index: (bus, index) => `${bus}[${index}]`,
  bit: (value) => `1'b${value}`,
  bits: (values) => `${values.length}'b${values}`,
  concatenation: (parts) => `{${parts.join(", ")}}`,
  choice: (select, high, low) => `${select} ? ${high} : ${low}`,
  escaped: (name) => `\\${name} `,
  not: "~",
  and: " & ",
  or: " | ",
  xor: " ^ ",
};

export const VHDL: Dialect = {
  language: "vhdl",
  reserved: VHDL_WORDS,
  ignoresCase: true,
  readsOutputs: false,
  exact: (name) => (/^[A-Za-z](_?[A-Za-z0-9])*$/.test(name) && !VHDL_WORDS.has(name.toLowerCase()) ? name : undefined),
  index: (bus, index) => `${bus}(${index})`,
  bit: (value) => `'${value}'`,
  bits: (values) => `"${values.toUpperCase()}"`,
  concatenation: (parts) => parts.join(" & "),
  escaped: (name) => `\\${name.replaceAll("\\", "\\\\")}\\`,
  not: "not ",
  and: " and ",
  or: " or ",
  xor: " xor ",
};
