import { InputError } from "../support/errors.js";
import { didYouMean, listed } from "../support/words.js";
import { type Source, stemOf } from "./source.js";

/** What the choice of the top needs to know of a module. */
export interface Candidate {
  readonly name: string;
  readonly source: Source;
  readonly line: number;
  /** A module without ports is a test bench. */
  readonly hasPorts: boolean;
  /** A library cell or a black box. */
  readonly isCell: boolean;
  /** With only inputs or only outputs, as the monitors and clock sources of a test bench are. */
  readonly isOneWay?: boolean;
  /** The modules that it instantiates. */
  readonly uses: ReadonlySet<string>;
}

/**
 * The module that no other uses. Of several: the one with the name of the file `main`, else the one that a test bench
 * instantiates, else the only one with inputs and outputs, else the only one built from others.
 */
export function chooseTop<Module extends Candidate>(modules: readonly Module[], main: Source): Module {
  const withPorts = modules.filter(({ hasPorts }) => hasPorts);
  if (withPorts.length === 0) throw main.error(`${main.file} has no module with ports`, 1);
  const usedBy = (users: readonly Module[]): Set<string> =>
    new Set(users.flatMap(({ name, uses }) => [...uses].filter((used) => used !== name)));
  const [used, tested] = [usedBy(withPorts), usedBy(modules.filter(({ hasPorts }) => !hasPorts))];
  // Of two modules of one name the first stands for both; whether they clash is for the reader to say.
  const first = new Map(withPorts.toReversed().map((module) => [module.name, module]));
  let roots = withPorts.filter((module) => first.get(module.name) === module && !used.has(module.name));
  if (roots.length === 0) return withPorts[0];
  const preferences: ((module: Module) => boolean)[] = [
    ({ isCell }) => !isCell,
    ({ name }) => name === stemOf(main.file),
    ({ name }) => tested.has(name),
    ({ isOneWay }) => !isOneWay,
    ({ uses }) => uses.size > 0,
  ];
  const candidates = roots.length;
  for (const preferred of preferences) if (roots.some(preferred)) roots = roots.filter(preferred);
  const [top] = roots;
  if (roots.length > 1) {
    const names = roots.map(({ name }) => name);
    const hint = `choose one: with top = "${top.name}"`;
    throw top.source.error(`the top module could be ${listed(names, "or")}`, top.line, { hint });
  }
  if (candidates > 1) main.remarks.note(`of the modules that no other uses, ${top.name} is taken as the top`);
  return top;
}

/** The module that the option `top` names. A refusal suggests those of `offered`. */
export function namedTop<Module extends { readonly name: string }>(
  modules: readonly Module[],
  top: string,
  { file }: Source,
  offered: readonly Module[] = modules,
): Module {
  const found = modules.find(({ name }) => name === top);
  if (found) return found;
  const names = offered.map(({ name }) => name);
  const hint = didYouMean(top, names) ?? `it has ${listed(names) || "none"}`;
  throw new InputError(`${file} has no module ${top}`, { subject: "top", hint });
}
