import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { expect, test } from "vitest";
import { compare } from "../../src/compare/compare.js";
import { simulateFaults } from "../../src/faultsim/simulate-faults.js";
import { write } from "../../src/formats/write.js";
import { load } from "../../src/host/load.js";
import { simulate } from "../../src/simulate/simulate.js";
import { InputError } from "../../src/support/errors.js";
import { scratchFolder, sharedPath } from "../support/outside.js";
import { abc, parsed, yosys } from "./support.js";

const REFUSED = {
  "pla/unusual/fsm_symbolic.pla": "5: .symbolic declares symbolic variables, which have no bits",
  "wild/adder_2bit_subckt.blif": "21: cells AND, OR and XOR are not defined",
  "wild/c17_dictionary.fault": "1: this is a dictionary of faulty responses, not a pattern file",
  "wild/cname_conn.eblif": "25: dff is a black box, whose function is not given",
  "wild/mux_yosys.v": "18: cells NAND and NOT are not defined",
  "wild/rca32_gate.blif":
    "12: cells and2, aoi21, aoi22, inv1, nand2, nand3, nand4, nor2, nor4, oai21, oai22, or2, xnor2a and xor2a are not defined",
  "wild/rng_yosys.v": "57: cells AND2X1, AND3X1, AND4X1, AOI21X1, DFFX1, NOR2X0 and NOR3X0 are not defined",
};
const WARNED = ["iscas89/s400.bench", "wild/c880_buf_tilde.bench", "wild/kiss_only_no_end.blif", "wild/mux2.bench"];
/** Files of ABC's formats that it cannot read, or reads with the clock as an input. Other tests below check them. */
const NOT_FOR_ABC =
  /all_gate_types|buf_tilde|const\.|controllore|counter_|kiss_only|phase_pair|bcd_div3|dekoder|mis[gh]\.pla/;
/** Past this size a netlist is handed to ABC in the same structure, so that the proof is quick. */
const SMALL_FILE = 20_000;

test("each file loads or is refused with its line and cause, and ABC confirms the function", async (context) => {
  const [folder, scratch] = [sharedPath(context, "data"), scratchFolder(context)];
  const files = readdirSync(folder, { recursive: true }).map((file) => file.replaceAll("\\", "/"));
  const [refused, warned, checks] = [{}, new Set(), []];
  for (const file of files.filter((name) => name !== "SOURCES.md" && statSync(join(folder, name)).isFile()).sort()) {
    const loaded = await load(file, { folder, onWarning: () => warned.add(file) }).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      refused[file] = `${error.place.line}: ${error.message}`;
    });
    const extension = extname(file);
    if (!loaded || ![".bench", ".blif", ".pla", ".aig"].includes(extension) || NOT_FOR_ABC.test(file)) continue;
    const small = statSync(join(folder, file)).size < SMALL_FILE;
    const copy = join(
      scratch,
      checks.length +
        (extension === ".aig" ? (small ? ".bench" : ".aig") : extension === ".blif" && small ? ".aig" : ".blif"),
    );
    writeFileSync(copy, await write(loaded, copy));
    checks.push([file, copy]);
  }
  expect(refused).toEqual(REFUSED);
  expect([...warned]).toEqual(WARNED);
  writeFileSync(
    join(scratch, "script"),
    checks.map(([file, copy]) => `echo ${file}\ncec -n ${file} ${copy}\n`).join(""),
  );
  const reports = abc(context, [`source ${join(scratch, "script")}`], folder).split(/^(?=\S+\/\S+ $)/m);
  expect(reports.filter((report) => !report.includes("Networks are equivalent"))).toEqual([]);
  expect(reports).toHaveLength(checks.length);
  expect(checks.length).toBeGreaterThan(150);
});

test.for(["c17", "c432", "c880", "c6288", "s27", "s298", "s386", "s1488", "s5378"])(
  "the .bench and Verilog forms of %s give the same fault coverage",
  async (name, context) => {
    const folder = sharedPath(context, "data");
    const results = [];
    for (const file of [`${name.startsWith("c") ? "iscas85" : "iscas89"}/${name}.bench`, `verilog/${name}.v`]) {
      const { total, detected } = await simulateFaults(await load(file, { folder }), { patterns: 100 });
      results.push({ total, detected });
    }
    expect(results[1]).toEqual(results[0]);
    expect(results[0].detected).toBeGreaterThan(0);
  },
);

test.for([
  ["wild/s382_abc.v", "read_verilog"],
  ["wild/ansi_ports.v", "read_verilog"],
  ["verilog/c432.v", "read_verilog"],
  ["verilog/s27.v", "read_verilog"],
  ["wild/mutex.aag", "read_aiger -clk_name clk"],
  ["wild/counter_yosys.blif", "read_blif"],
])("Yosys confirms the function of %s", async ([file, reader], context) => {
  const [path, cwd] = [sharedPath(context, `data/${file}`), scratchFolder(context)];
  yosys(
    context,
    [`${reader} ${path}`, "hierarchy -auto-top", "proc", "flatten", "techmap", "opt_clean", "write_blif out.blif"],
    cwd,
  );
  const theirs = await parsed("out.blif", readFileSync(join(cwd, "out.blif")));
  expect((await compare(await load(path), theirs, { start: "reset" })).verdict).toBe("equivalent");
});

test("Atalanta's responses are those of its circuits, and HOPE's fault list is the collapsed one", async (context) => {
  const folder = sharedPath(context, "data");
  for (const name of ["c17", "c432"]) {
    const [circuit, patterns] = [
      await load(`iscas85/${name}.bench`, { folder }),
      await load(`wild/${name}_atalanta.test`, { folder }),
    ];
    expect((await simulate(circuit, { patterns })).outputs).toEqual(patterns.outputs);
  }
  const [s27, faults] = [await load("iscas89/s27.bench", { folder }), await load("wild/s27.flt", { folder })];
  expect(await simulateFaults(s27, { faults, patterns: 1000 })).toMatchObject({ total: 32, detected: 32 });
});

test.for([
  ["pla/unusual/a2_phase_pair.pla", "pla/unusual/ha_fr.pla"],
  ["pla/mish.pla", "lut5/mish.blif"],
  ["pla/alu2.pla", "lut5/alu2.blif"],
  ["pla/alu3.pla", "lut5/alu3.blif"],
  ["wild/c880_buf_tilde.bench", "iscas85/c880.bench"],
  ["wild/counter_vis.blif", "wild/counter_yosys.blif"],
])("%s responds as %s does", async (files, context) => {
  const responses = [];
  for (const file of files) {
    const circuit = await load(sharedPath(context, `data/${file}`), { complete: true });
    responses.push((await simulate(circuit, { patterns: 2000, start: "reset" })).outputs);
  }
  expect(responses[0]).toEqual(responses[1]);
});

test("the logic that SIS made of a state table responds as the table does", async (context) => {
  const text = readFileSync(sharedPath(context, "data/wild/controllore_sis.blif"), "utf8");
  const table = await parsed("f.kiss2", /\.start_kiss[^]*\.end_kiss/.exec(text)[0]);
  expect((await compare(await parsed("f.blif", text), table)).verdict).toBe("equivalent");
});
