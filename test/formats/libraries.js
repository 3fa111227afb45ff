// One small cell library in each form: a NAND, an AND-OR-invert, a multiplexer, and a flip-flop with set and reset.

export const VERILOG_CELLS = `\`timescale 1ns/1ps
primitive pick (y, a, b, s); output y; input a, b, s;
  table 0 ? 0 : 0; 1 ? 0 : 1; ? 0 1 : 0; ? 1 1 : 1; 1 1 x : 1; endtable
endprimitive
primitive store (q, d, k, clear, set, alarm); output q; reg q; input d, k, clear, set, alarm;
  table
    0 (01) 0 0 ? : ? : 0;   1 r 0 0 ? : ? : 1;   ? f ? ? ? : ? : -;   * ? ? ? ? : ? : -;
    ? ?    1 0 ? : ? : 0;   ? ? ? 1 ? : ? : 1;   ? ? ? ? * : ? : x;
  endtable
endprimitive
primitive hold (q, d, g); output q; reg q; input d, g;
  table 0 1 : ? : 0; 1 1 : ? : 1; ? 0 : ? : -; endtable
endprimitive
\`celldefine
module ND2 (A, B, Y); input A, B; output Y; and (t, A, B); not (Y, t);
  specify specparam rise = 0.1:0.2:0.3; (A *> Y) = (rise, 1); endspecify
endmodule
module AOI (A, B, C, Y); input A, B, C; output Y; and (t, B, A); nor (Y, C, t); endmodule
module MX (A, B, S, Y); input A, B, S; output Y; pick #1 (Y, A, B, S); endmodule
// Stores its bit twice, and inverted for Q; its pins come through a timing check.
module FF (D, CK, RN, SN, Q, QN); input D, CK, RN, SN; output Q, QN; reg alarm;
  not (r, RN); not (s, SN); not (dn, lateD);
  store (qn, dn, lateCK, s, r, alarm); store (q, lateD, lateCK, r, s, alarm);
  not (Q, qn); not (QN, q);
  specify $setuphold(posedge CK, negedge D &&& RN, 0.1, 0.1, alarm, , , lateCK, lateD); endspecify
endmodule
module LAT (D, G, Q); input D, G; output Q; hold (Q, D, G); endmodule
module ADD (input [1:0] A, output [1:0] Y); assign Y = A + 1; endmodule
\`endcelldefine
`;

export const LIBERTY_CELLS = `/* made up */ library (small) {
  capacitive_load_unit (1, pf);
  cell (ND2) { area : 2
    pg_pin (VDD) { pg_type : primary_power; }
    pin (A, B) { direction : input; }
    pin (Y) { direction : output; function : "(A B)'";
      timing () { related_pin : "A"; cell_rise (t) { values ("1, 2", \\
        "3, 4"); } } } }
  cell ("AOI") { pin (A, B, C) { direction : input; } pin (Y) { direction : output; function : "!(C | B&A)"; } }
  cell (MX) { pin (A, B, S) { direction : input; } pin (Y) { direction : output; function : "A ^ (S * (A ^ B))"; } }
  cell (FF) {
    ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; clear : "!RN"; preset : "!SN"; clear_preset_var1 : L; }
    pin (D, CK, RN, SN) { direction : input; }
    pin (Q) { direction : output; function : "IQ"; } pin (QN) { direction : output; function : "IQN"; } }
  cell (LAT) { latch (IQ, IQN) { enable : G; data_in : D; }
    pin (D, G) { direction : input; } pin (Q) { direction : output; function : IQ; } }
}
`;

export const GENLIB_CELLS = `# made up
GATE ND2 2 Y=!(A*B); PIN * INV 1 999 1 0 1 0
GATE "AOI" 3.0 Y = !(A*B
   + C);
  PIN A INV 1 999 1 0 1 0 GATE MX 4 Y=A*!S+B*S;
`;

export const BLIF_CELLS = `.model ND2\n.inputs A B\n.outputs Y\n.names A B t\n11 1\n.names t Y\n0 1
.model AOI\n.inputs A B C\n.outputs Y\n.names C B A Y\n1-- 0\n-11 0
.model MX\n.inputs A B S\n.outputs Y\n.names A B S Y\n1-0 1\n-11 1
`;
