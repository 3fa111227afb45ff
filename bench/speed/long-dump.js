import { closeSync, openSync, writeFileSync, writeSync } from "node:fs";

const [WIDTH, INNER_SIGNALS] = [32, 24];

/** A 32-bit register, and a dump of about `bytes` in which most changes are of other signals. Gives its cycles. */
export function writeLongDump(circuit, dump, bytes) {
  const bits = Array.from({ length: WIDTH }, (_, i) => `INPUT(d[${i}])\nOUTPUT(q[${i}])\nq[${i}] = DFF(d[${i}])\n`);
  writeFileSync(circuit, bits.join(""));
  const inner = Array.from({ length: INNER_SIGNALS }, (_, i) => `n${i}`);
  const variables = ["d", "q", ...inner].map((name) => `$var wire ${WIDTH} ${name} ${name} $end\n`).join("");
  const file = openSync(dump, "w");
  let text = `$scope module dut $end\n$var wire 1 c clk $end\n${variables}$upscope $end\n$enddefinitions $end\n`;
  let cycle = 0;
  for (let written = 0; written < bytes; text = "") {
    for (const end = cycle + 1000; cycle < end; cycle++) {
      const value = (Math.imul(cycle, 0x9e3779b1) >>> 0).toString(2);
      text += `#${10 * cycle}\n0c\nb${value} d\n#${10 * cycle + 5}\n1c\nb${value} q\n`;
      for (const name of inner) text += `b${value} ${name}\n`;
    }
    written += writeSync(file, text);
  }
  closeSync(file);
  return cycle;
}
