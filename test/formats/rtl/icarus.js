// Icarus Verilog as the judge of a loaded design: random inputs, and the waveform that they give.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

/**
 * Inputs change between the clocks' edges. Each reset is asserted at first and then now and again, and a pad is
 * driven weakly.
 */
export function testBench({ name, design, resets }, random, { cycles = 60, parameters = {} } = {}) {
  const clocks = [...new Set(design.edges.map(({ clock }) => clock))];
  const wires = design.ports.map((port, i) => ({ ...port, wire: `p${i}`, range: `[${port.bits.length - 1}:0]` }));
  const declarations = wires.map(({ direction, wire, range, name: port }) =>
    direction === "input"
      ? `reg ${range} ${wire}${clocks.includes(port) ? " = 0" : ""};`
      : direction === "output"
        ? `wire ${range} ${wire};`
        : `reg ${range} ${wire}_far; wire ${range} ${wire}; assign (weak0, weak1) ${wire} = ${wire}_far;`,
  );
  const valueOf = (port, cycle) => {
    const reset = resets.find(({ input }) => input === port.name);
    if (!reset) return random.bits(port.bits.length);
    return cycle < 2 || random.below(12) === 0 ? reset.active : 1 - reset.active;
  };
  const steps = Array.from({ length: cycles }, (_, cycle) => {
    const inputs = wires
      .filter((port) => port.direction !== "output" && !clocks.includes(port.name))
      .map((port) => `${port.wire}${port.direction === "inout" ? "_far" : ""} = 'b${valueOf(port, cycle)};`);
    // Some clock ticks in each step, so that no reset comes and goes unseen.
    const sure = clocks[random.below(Math.max(1, clocks.length))];
    const toggles = wires
      .filter((port) => port.name === sure || (clocks.includes(port.name) && random.below(2) === 0))
      .map(({ wire }) => `${wire} = !${wire};`);
    const half = `#10 ${toggles.join(" ")} #10;`;
    return `${inputs.join(" ")} ${half}${design.edges.length === 2 * clocks.length ? "" : half}`;
  });
  const values = Object.entries(parameters).map(([key, value]) => `.${key}(${JSON.stringify(value)})`);
  return `module judge; ${declarations.join("\n")}
\\${name} ${values.length > 0 ? `#(${values.join(", ")})` : ""} dut(${wires.map((port) => `.\\${port.name} (${port.wire})`).join(", ")});
initial begin $dumpfile("judge.vcd"); $dumpvars(1, dut); #1;
${steps.join("\n")}
$finish; end endmodule`;
}

/** Simulates `bench` in `folder`, with the files and flags of `words`, and gives the path of its VCD file. */
export function runIcarus(folder, bench, words) {
  writeFileSync(join(folder, "judge.v"), bench);
  const options = { cwd: folder, stdio: "pipe" };
  execFileSync("iverilog", ["-g2012", "-s", "judge", "-o", "judge.vvp", ...words, "judge.v"], options);
  execFileSync("vvp", ["-n", "judge.vvp"], options);
  return join(folder, "judge.vcd");
}

/** The bits of a simulation against a waveform: those that it has, those where ours is x, and those that differ. */
export function tally({ outputs, otherOutputs }) {
  const [ours, theirs] = [outputs.join(""), otherOutputs.join("")];
  const known = [...theirs].flatMap((bit, i) => (bit === "x" ? [] : ours[i] + bit));
  const count = (pattern) => known.filter((pair) => pattern.test(pair)).length;
  return { known: known.length / theirs.length, unknown: count(/x/), different: count(/01|10/) };
}
