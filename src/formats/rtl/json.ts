// What Yosys's `write_json` gives, at any stage of synthesis.
import type { CircuitParts } from "../../circuit/circuit.js";
import type { AnalysisOptions } from "../../support/budget.js";
import { hasFields } from "../../support/tag.js";
import type { YosysModule } from "../../synthesize/yosys.js";
import type { Project } from "../project.js";
import type { Source } from "../source.js";
import { chooseTop, namedTop } from "../top.js";
import { SourceFiles } from "./files.js";
import { readWordLevel } from "./front-end.js";
import { lower } from "./lower.js";
import { failure } from "./messages.js";
import { withWatchdog } from "./watchdog.js";

type Modules = Record<string, Partial<YosysModule>>;

const isSet = (attribute: string | undefined): boolean => Number(attribute ?? 0) !== 0;

function modulesIn(source: Source): Modules {
  let modules: Modules | undefined;
  try {
    // Older versions of Yosys write comments.
    modules = JSON.parse(source.text.replace(/^\s*\/\*.*\*\/.*$/gm, ""))?.modules;
  } catch (error) {
    const position = /position (\d+)/.exec((error as Error).message)?.[1] ?? source.text.length - 1;
    throw source.error(`${source.file} is not valid JSON`, source.lineAt(Number(position)));
  }
  const isModule = (module: Modules[string]): boolean =>
    hasFields(module) && Object.values(module.cells ?? {}).every(hasFields);
  if (modules && hasFields(modules) && Object.values(modules).every(isModule)) return modules;
  throw source.error(`${source.file} is JSON, but no netlist of Yosys's`, 1, {
    hint: "its command write_json makes one",
  });
}

function topName(modules: Modules, source: Source, top?: string): string {
  const names = Object.keys(modules);
  if (names.length > 0 && names.every((name) => name.startsWith("$abstract")))
    throw source.error(`the modules of ${source.file} are not elaborated, and so are empty`, 1, {
      hint: "in Yosys, run prep -top NAME before write_json",
    });
  const candidates = Object.entries(modules).map(([name, { ports = {}, cells = {} }]) => {
    const uses = new Set(Object.values(cells).flatMap(({ type }) => (Object.hasOwn(modules, type) ? type : [])));
    return { name, source, line: 1, hasPorts: Object.keys(ports).length > 0, isCell: false, uses };
  });
  if (top !== undefined) return namedTop(candidates, top, source).name;
  return names.find((name) => isSet(modules[name].attributes?.top)) ?? chooseTop(candidates, source).name;
}

export async function readYosysJson(source: Source, project: Project, options: AnalysisOptions): Promise<CircuitParts> {
  // The vendor's cells come along as empty boxes; their function is that of the library.
  const all = Object.entries(modulesIn(source));
  const modules = Object.fromEntries(
    all.filter(([, { attributes }]) => !isSet(attributes?.blackbox) && !isSet(attributes?.whitebox)),
  );
  const name = topName(modules, source, project.top);
  const marked = Object.entries(modules).map(([key, module]) => [
    key,
    { ...module, attributes: { top: key === name ? "1" : undefined } },
  ]);
  const files = new SourceFiles();
  files.texts["design.json"] = JSON.stringify({ modules: Object.fromEntries(marked) });
  const script = { script: "read_json design.json\nhierarchy", files: files.texts };
  const { output, log } = await withWatchdog((signal) => readWordLevel(script, files, signal), options, {
    file: source.file,
  });
  if (output === undefined) throw failure(log, files, source);
  const origin = { top: { name, source, line: 1 }, definitions: [], cells: project.libraries };
  return lower({ rtlil: output, log, script, files }, origin, project, options);
}
