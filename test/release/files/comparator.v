// comparator, written by faultlab.
module comparator (
  input  wire a3,
  input  wire a2,
  input  wire a1,
  input  wire a0,
  input  wire b3,
  input  wire b2,
  input  wire b1,
  input  wire b0,
  output wire less,
  output wire equal,
  output wire greater
);

  // The logic.
  wire b2_not = ~b2;
  wire gt_high_term = a3 & a2 & b2_not;
  wire b3_not = ~b3;
  wire gt_high_term_2 = a3 & b3_not;
  wire gt_high_term_3 = a2 & b3_not & b2_not;
  wire gt_high = gt_high_term | gt_high_term_2 | gt_high_term_3;
  wire eq_high_term = ~(a3 | a2 | b3 | b2);
  wire a3_not = ~a3;
  wire eq_high_term_2 = a3_not & a2 & b3_not & b2;
  wire a2_not = ~a2;
  wire eq_high_term_3 = a3 & a2_not & b3 & b2_not;
  wire eq_high_term_4 = a3 & a2 & b3 & b2;
  wire eq_high = eq_high_term | eq_high_term_2 | eq_high_term_3 | eq_high_term_4;
  wire b0_not = ~b0;
  wire gt_low_term = a1 & a0 & b0_not;
  wire b1_not = ~b1;
  wire gt_low_term_2 = a1 & b1_not;
  wire gt_low_term_3 = a0 & b1_not & b0_not;
  wire gt_low = gt_low_term | gt_low_term_2 | gt_low_term_3;
  wire eq_low_term = ~(a1 | a0 | b1 | b0);
  wire a1_not = ~a1;
  wire eq_low_term_2 = a1_not & a0 & b1_not & b0;
  wire a0_not = ~a0;
  wire eq_low_term_3 = a1 & a0_not & b1 & b0_not;
  wire eq_low_term_4 = a1 & a0 & b1 & b0;
  wire eq_low = eq_low_term | eq_low_term_2 | eq_low_term_3 | eq_low_term_4;
  wire greater_term = eq_high & gt_low;
  assign greater = gt_high | greater_term;
  assign equal = eq_high & eq_low;
  assign less = ~(greater | equal);
endmodule
