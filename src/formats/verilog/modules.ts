import type { Parameters } from "../design/module.js";
import type { Source } from "../source.js";
import { ModuleReader, VerilogModule } from "./module-reader.js";
import { type Macros, NotGateLevel, type Recorded, Tokens } from "./tokens.js";

/** A module with parameters and such a name is a cell, wherever it is defined. */
const LOOK_UP_TABLE = /^(?:\w*LUT\d\w*|\w+_lcell_comb)$/i;

/** Reads up to the module's last keyword, and gives the names of its parameters. */
function readBody(module: VerilogModule, tokens: Tokens, end: string, given?: Parameters): readonly string[] {
  const reader = new ModuleReader(module, tokens, given);
  try {
    reader.read(end);
  } catch (thrown) {
    if (!(thrown instanceof NotGateLevel)) throw thrown;
    module.refusal = () => thrown;
    module.instances = [];
  }
  tokens.inModule = false;
  tokens.through(end).forEach((word, i, words) => {
    if (/^[A-Za-z_\\#]/.test(words[i + 1] ?? "")) module.uses.add(word.replace(/^\\/, ""));
  });
  return reader.parameters.names;
}

function specialized(generic: VerilogModule, body: readonly Recorded[], given: Parameters): VerilogModule {
  const module = new VerilogModule(generic.name, generic.source, generic.line);
  [module.isCell, module.isConfigured] = [true, true];
  readBody(module, new Tokens(generic.source, body), "endmodule", given);
  return module;
}

/** The modules and primitives of a file. One that is more than gate-level is refused only when it is used. */
export function readModules(source: Source, macros: Macros = new Map(), isLibrary: boolean = false): VerilogModule[] {
  const tokens = new Tokens(source, macros);
  const modules: VerilogModule[] = [];
  while (!tokens.at("")) {
    if (tokens.accept(";")) continue;
    const { line, inCell } = tokens;
    const primitive = tokens.accept("primitive");
    if (!primitive && !tokens.accept("macromodule")) tokens.expect("module");
    const module = new VerilogModule(tokens.name(), source, line);
    module.isCell = inCell || primitive || isLibrary;
    const body = module.isCell || LOOK_UP_TABLE.test(module.name) ? [] : undefined;
    [tokens.inModule, tokens.recording] = [true, body];
    const parameters = readBody(module, tokens, primitive ? "endprimitive" : "endmodule", body && new Map());
    tokens.recording = undefined;
    // What follows the # at an instance of a primitive is a delay.
    if (primitive) module.specialize = () => module;
    else if (body && parameters.length > 0) {
      [module.parameters, module.isConfigured] = [parameters, true];
      module.isCell ||= !module.refusal;
      module.specialize = (given) => specialized(module, body, given);
    }
    if (tokens.accept(":")) tokens.name();
    modules.push(module);
  }
  return modules;
}
