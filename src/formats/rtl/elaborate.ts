import type { Circuit } from "../../circuit/circuit.js";
import { type AnalysisOptions, Budget } from "../../support/budget.js";
import { InputError } from "../../support/errors.js";
import { runYosys, type YosysRun } from "../../synthesize/yosys.js";
import type { Project } from "../project.js";
import type { Source } from "../source.js";
import { removal, SourceFiles } from "./files.js";
import { readModule } from "./netlist.js";
import { parameterTexts } from "./parameters.js";
import { select, UNTIMED } from "./select.js";
import { REGISTER_MARK } from "./wires.js";

const FLIPFLOPS = "t:$*dff* t:$*DFF* %u";
const MARK_REGISTERS = `setattr -set ${REGISTER_MARK} 1 ${FLIPFLOPS} %x:+[Q] w:* %i`;

/** From processes to gates. No pass here merges, moves or re-encodes a register, or drops a bit of one in use. */
const LOWERING = [
  "proc -norom -noopt",
  MARK_REGISTERS,
  "setattr -mod -unset keep_hierarchy",
  "setattr -unset keep_hierarchy",
  "flatten -noscopeinfo",
  "delete t:$print t:$check t:$specify* t:$specrule",
  "tribuf",
  // On a copy with a gate for each assignment, two drivers of a net stay apart, and those of unread nets are dropped.
  "design -push-copy",
  "insbuf -buf $_NOT_ A Y",
  "opt_clean",
  "check",
  "design -pop",
  "opt_expr -keepdc",
  "opt_clean",
  "memory_collect",
  "memory_map",
  `setattr -set ${REGISTER_MARK} 1 c:$memory* %x:+$dff[Q] w:* %i`,
  "opt_clean",
  `setattr -set keep 1 ${FLIPFLOPS}`,
  "techmap",
  "opt_expr -mux_bool -keepdc",
  `opt_merge * ${FLIPFLOPS} %d`,
  "opt_clean",
];

const FIRST_ERROR = /^(.*?)ERROR: (.*)/m;
const TWO_DRIVERS = /multiple conflicting drivers for [^.\s]+\.\\?(\S+(?: \[\d+\])?):((?:\n {4}.*)*)/;
const WORTH_A_NOTE = /implicitly declared|out of bounds|Resizing cell port/;
/** Tried on Yosys's message, with the line that it is about below it. */
const HINTS: readonly (readonly [RegExp, string])[] = [
  [/call stack/, "does a module instantiate itself, or a function call itself without end?"],
  [/^syntax error.*\n.*\bimport\b/, "Yosys does not read import; write each name with its package, as in states::IDLE"],
  [/^syntax error.*\n.*[^\t -~]/, "the line holds a character that is not ASCII, such as a no-break space"],
];

function failure(log: string, files: SourceFiles, design: Source): InputError {
  const [, before = "", message = log.trim()] = FIRST_ERROR.exec(log) ?? [];
  const missing = /Module `\\?(\S+)' referenced in/.exec(message)?.[1];
  if (missing !== undefined) {
    const line = design.text.split("\n").findIndex((text) =>
      text
        .replace(/\/\/.*/, "")
        .split(/[\s\\#;]+/)
        .includes(missing),
    );
    return new InputError(`the module ${missing} is not defined`, {
      place: files.placeIn(`source0.v:${line + 1}`) ?? { file: design.file },
      hint: 'give the file that defines it: with library = "cells.v"',
    });
  }
  const place = files.placeIn(before + message) ?? { file: design.file };
  const hint = HINTS.find(([cause]) => cause.test(`${message}\n${place.text}`))?.[1];
  return new InputError(files.translated(message), { place, hint });
}

function notesIn(log: string, files: SourceFiles): string[] {
  const warnings = log.split("\n").filter((line) => WORTH_A_NOTE.test(line));
  return [...new Set(warnings.map((line) => files.translated(line.replace("Warning: ", ""))))];
}

/**
 * Verilog or SystemVerilog as a circuit: first the design, then any libraries. Registers keep their names, their
 * encoding and their initial values; the clock is not an input.
 */
export async function elaborate(project: Project, options: AnalysisOptions = {}): Promise<Circuit> {
  const selection = select(project, project.libraries);
  const { name: top, source: design } = selection.top;
  if (/["#;]/.test(top)) throw new InputError(`a top module cannot be called ${top}`, { place: { file: design.file } });
  const files = new SourceFiles(selection.unused.map(removal));
  const values = Object.entries(parameterTexts(selection.top, project.parameters)).map(
    ([name, text]) => `.${name}(${text})`,
  );
  files.texts["defines.v"] = Object.entries(project.defines)
    .map(([name, text]) => `\`define ${name} ${text}\n`)
    .join("");
  files.texts["untimed.v"] = UNTIMED.map((name) => `\`ifndef ${name}\n\`define ${name}\n\`endif\n`).join("");
  files.texts["parameters.v"] = `module faultlab_parameters; \\${top} #(${values.join(", ")}) top(); endmodule`;
  const budget = Budget.of(options);
  const run = (allSystemVerilog: boolean): Promise<YosysRun> => {
    const read = (source: Source): string =>
      `read_verilog -defer -noblackbox -nooverwrite ${allSystemVerilog || /\.svh?$/i.test(source.file) ? "-sv" : ""} ${files.add(source)}`;
    const reads = [
      "read_verilog defines.v",
      ...project.sources.map(read),
      "read_verilog untimed.v",
      ...selection.libraries.map(read),
    ];
    const hierarchy =
      values.length === 0
        ? [`hierarchy -check -top \\${top}`]
        : [
            "read_verilog -defer parameters.v",
            "hierarchy -check -top faultlab_parameters",
            "setattr -mod -set top 1 faultlab_parameters/top %M",
            "delete faultlab_parameters",
          ];
    return runYosys([...reads, ...hierarchy, ...LOWERING], files.texts, budget, {
      task: `elaborating ${top}`,
      done: 0,
    });
  };

  let { module, log } = await run(false);
  // Many a .v file uses `logic` or `always_ff`, and many another has a net of such a name.
  if (!module && !/\.sv$/i.test(design.file) && /syntax error|SystemVerilog/.test(log)) {
    const second = await run(true);
    const lineOf = (text: string): number => files.placeIn(FIRST_ERROR.exec(text)?.[0])?.line ?? Infinity;
    if (second.module || lineOf(second.log) > lineOf(log)) ({ module, log } = second);
  }
  if (!module) throw failure(log, files, design);
  const conflict = TWO_DRIVERS.exec(log);
  if (conflict) {
    const [, net, drivers] = conflict;
    const place = files.placeIn(drivers) ?? files.placeIn(module.netnames[net.split(" ")[0]]?.attributes.src);
    throw new InputError(`net ${net.replace(" ", "")} has two drivers`, { place: place ?? { file: design.file } });
  }
  return readModule(top, module, files, notesIn(log, files));
}
