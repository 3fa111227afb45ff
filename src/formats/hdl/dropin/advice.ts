// What the user must know to put a drop-in into the project.
import type { Circuit } from "../../../circuit/circuit.js";
import type { DesignInstance } from "../../../circuit/design.js";
import { listed } from "../../../support/words.js";
import { promiseOf } from "../design.js";
import { quoted } from "../scope.js";
import { isWithin } from "./hierarchy.js";
import type { Dropin } from "./module.js";

/** One instance of each module that the drop-in needs, however deep. */
function modulesInUse({ design, instances }: Dropin): DesignInstance[] {
  const inUse = (design.instances ?? []).filter((each) =>
    instances.some(({ source }) => each === source || isWithin(each.path, source)),
  );
  return [...new Map(inUse.map((instance) => [instance.module, instance])).values()];
}

/** The source of the modules that share the file of the top, unless one of them needs that file. */
export function copiedModules(dropin: Dropin): string[] {
  const neighbours = modulesInUse(dropin).filter(({ file }) => file === dropin.design.heading?.file);
  return neighbours.every(({ text }) => text) ? neighbours.map(({ text }) => text as string) : [];
}

/** `shown` gives a file's name as it is to be read. */
function filesToKeep(dropin: Dropin, shown: (file: string) => string): string[] {
  const [own, copies] = [dropin.design.heading?.file, copiedModules(dropin).length > 0];
  const modules = modulesInUse(dropin).filter(({ file }) => !copies || file !== own);
  const files = [...new Set(modules.map(({ file }) => file))];
  const names = listed(files.map(shown), "and", Infinity);
  const shared = own !== undefined && files.includes(own) ? `; take the old top module out of ${shown(own)}` : "";
  return files.length === 0
    ? []
    : [`keep ${names} in the project, for the modules that are instantiated as they were${shared}`];
}

export function warningsOn(dropin: Dropin, unchecked: readonly string[]): string[] {
  const { design, flattened, scope } = dropin;
  const isTranslated = design.heading && design.heading.language !== scope.dialect.language;
  return [
    ...filesToKeep(dropin, (file) => file),
    ...Array.from(flattened, ([{ path }, reason]) => `the instance ${path} is flattened, since ${reason}`),
    ...(isTranslated && design.instances?.some(({ changed }) => !changed)
      ? ["all instances are flattened, since their source is in another language"]
      : []),
    ...(unchecked.length > 0
      ? [`any value of ${listed(unchecked)} is accepted and ignored, since the one that was loaded is not known`]
      : []),
  ];
}

export function remarksOn(circuit: Circuit, dropin: Dropin): string[] {
  const shown = (file: string): string => quoted(file.replace(/.*[\\/]/, ""));
  const file = dropin.design.heading?.file;
  return [
    `Written by faultlab, to take the place of ${quoted(dropin.name)}${file ? ` in ${shown(file)}` : ""}.`,
    ...promiseOf(circuit),
    ...filesToKeep(dropin, shown).map((advice) => `K${advice.slice(1)}.`),
    ...(dropin.parameters.length > 0
      ? ["The defaults of the parameters are the values that were loaded. Others are refused."]
      : []),
    "Attributes keep every flip-flop through synthesis.",
  ];
}
