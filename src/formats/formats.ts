import type { Campaign } from "../campaign/result.js";
import type { CircuitParts } from "../circuit/circuit.js";
import type { Fault } from "../circuit/fault.js";
import type { PatternFile } from "../circuit/patterns.js";
import type { Workload } from "../circuit/workload.js";
import type { AnalysisOptions } from "../support/budget.js";
import { readAiger } from "./aiger/read.js";
import { readBench } from "./bench/read.js";
import { readBlif } from "./blif/read.js";
import { readFaults } from "./faults/read.js";
import { readKiss } from "./kiss/read.js";
import { readPatterns } from "./patterns/read.js";
import { readPla } from "./pla/read.js";
import type { Project } from "./project.js";
import type { Source } from "./source.js";
import type { TableRow } from "./tables/csv.js";
import { readVcd, type WorkloadOptions } from "./vcd/read.js";

export type Format = {
  /** What `format` takes, besides any of the extensions. */
  readonly name: string;
  readonly extensions: readonly string[];
  /** A line that gives the format away where the extension does not. The first format that fits is taken. */
  readonly mark: RegExp;
} & (
  | {
      readonly holds: "a circuit";
      /** Whether `top` and `library` apply. */
      readonly hierarchical?: true;
      /** Whether a design may have several files, parameters and macros. */
      readonly hdl?: true;
      read(source: Source, project: Project, options: AnalysisOptions): CircuitParts | Promise<CircuitParts>;
    }
  | { readonly holds: "patterns" | "faults"; read(source: Source): PatternFile | Fault[] }
  | { readonly holds: "a campaign"; read(source: Source): Promise<Campaign> }
  | { readonly holds: "a table"; read(source: Source): Promise<TableRow[] | TableRow | PatternFile> }
  | { readonly holds: "a workload"; read(source: Source, options: WorkloadOptions): Workload }
);

const holds = "a circuit";

/** Every format that can be read. */
export const FORMATS: readonly Format[] = [
  {
    name: "vcd",
    extensions: ["vcd"],
    mark: /^[ \t]*\$(?:enddefinitions|scope|timescale)\s/m,
    holds: "a workload",
    read: readVcd,
  },
  {
    name: "campaign",
    extensions: ["campaign"],
    mark: /^\s*\{\s*"format":\s*"faultlab campaign"/,
    holds: "a campaign",
    read: async (source) => (await import("./campaign.js")).readCampaign(source),
  },
  { name: "aiger", extensions: ["aig", "aag"], mark: /^a[ai]g(?: \d+){5}/m, holds, read: readAiger },
  {
    name: "vhdl",
    extensions: ["vhd", "vhdl", "vho"],
    mark: /^[ \t]*(?:entity\s+\w+\s+is\b|architecture\s+\w+\s+of\b)/im,
    holds,
    hierarchical: true,
    hdl: true,
    read: async (_, project, options) => (await import("./vhdl/read.js")).readVhdl(project, options),
  },
  {
    name: "verilog",
    extensions: ["v", "sv", "vg", "vh", "svh", "vo", "vm"],
    mark: /^[ \t]*(?:end)?module\b/m,
    holds,
    hierarchical: true,
    hdl: true,
    read: async (_, project, options) => (await import("./rtl/read.js")).readVerilog(project, options),
  },
  {
    name: "yosys-json",
    extensions: ["json"],
    mark: /^\s*\{[^{]*"modules"\s*:/,
    holds,
    hierarchical: true,
    read: async (source, project, options) => (await import("./rtl/json.js")).readYosysJson(source, project, options),
  },
  {
    name: "blif",
    extensions: ["blif", "eblif"],
    mark: /^[ \t]*\.(?:names|latch|subckt|gate|inputs)\s/m,
    holds,
    hierarchical: true,
    read: readBlif,
  },
  {
    name: "kiss2",
    extensions: ["kiss2", "kiss"],
    mark: /^[ \t]*(?:\.(?:[sr][ \t]|start_kiss)|[-01]+[ \t]+[A-Za-z*]\w*[ \t]+[\w*])/m,
    holds,
    read: readKiss,
  },
  { name: "pla", extensions: ["pla"], mark: /^[ \t]*\.(?:i|mv)[ \t]+\d/m, holds, read: readPla },
  { name: "bench", extensions: ["bench"], mark: /^[ \t]*(?:INPUT|OUTPUT)[ \t]*\(/im, holds, read: readBench },
  {
    name: "patterns",
    extensions: ["vec", "test", "pat", "log", "tv"],
    mark: /^[ \t]*(?:(?:test[ \t]+)?\d+[ \t]*:[ \t]*)?[01x][-01x, \t]*$/im,
    holds: "patterns",
    read: readPatterns,
  },
  { name: "faults", extensions: ["flt"], mark: /\S ?\/[01]$/m, holds: "faults", read: readFaults },
  {
    name: "csv",
    extensions: ["csv", "tsv"],
    mark: /^[\w" ]+([,;\t])[\w" ]+.*\n.*\1/,
    holds: "a table",
    read: async (source) => (await import("./tables/csv.js")).readCsv(source),
  },
  {
    name: "json",
    extensions: ["json", "jsonl", "ndjson"],
    mark: /^\s*\[\s*\{/,
    holds: "a table",
    read: async (source) => (await import("./tables/json.js")).readJson(source),
  },
];
