// Chooses the instance of a dump that is the circuit, and its clocks.
import { type Bus, busesOf } from "../../circuit/buses.js";
import type { Circuit } from "../../circuit/circuit.js";
import type { ClockEdge } from "../../circuit/design.js";
import { padsOf } from "../../circuit/pads.js";
import { InputError } from "../../support/errors.js";
import { didYouMean, listed, plural } from "../../support/words.js";
import type { Header, Variables } from "./header.js";
import { bitNamed, reference, type Signal, signalsOf, variablesNamed, widthOf } from "./signals.js";

/** Where a circuit's ports are in one scope. */
export interface Binding {
  readonly scope: string;
  /** By place. Nothing for a port that the scope lacks or that no wire carries. */
  readonly inputs: readonly (Signal | undefined)[];
  readonly outputs: readonly (Signal | undefined)[];
  readonly edges: readonly (ClockEdge & { readonly signal: Signal })[];
  /** The inputs and clocks that it lacks, and the ports that it has at another width. */
  readonly lacking: readonly string[];
  readonly misfits: readonly string[];
  /** The outputs that it lacks. */
  readonly unobserved: readonly string[];
}

/** Our own files hold every input and output, and one pattern in each 10 ns. */
export const isOwnDump = ({ version }: Header): boolean => /^faultlab\b/.test(version);

function binder(
  circuit: Circuit,
  held: ReadonlyMap<number, unknown>,
  own: boolean,
): (scope: string, variables: Variables) => Binding {
  const { design } = circuit;
  const edges = own ? [] : (design?.edges ?? []);
  const edgeInputs = new Set(edges.map(({ input }) => input));
  const padOutputs = new Set(own ? [] : padsOf(circuit).flatMap(({ out, enable }) => [out, enable]));
  const declared = new Map(design?.ports.map(({ name, bits }) => [name, bits.length]));
  const inputBuses = busesOf(circuit.inputs, design).filter(({ places }) => !edgeInputs.has(circuit.inputs[places[0]]));
  const outputBuses = busesOf(circuit.outputs, design).filter(({ places }) => !padOutputs.has(places[0]));
  return (scope, variables) => {
    const misfits: string[] = [];
    const bind = (buses: readonly Bus[], count: number): [(Signal | undefined)[], Bus[]] => {
      const signals = new Array<Signal | undefined>(count).fill(undefined);
      const absent = buses.filter((bus) => {
        const found = signalsOf(variables, bus, declared.get(bus.name) === bus.places.length);
        found?.forEach((signal, i) => (signals[bus.places[i]] = signal));
        const width = found ? 0 : widthOf(variablesNamed(variables, bus.name));
        if (width > 0)
          misfits.push(`${bus.name} has ${plural(width, "bit")} there and ${bus.places.length} in ${circuit.name}`);
        return !found && width === 0;
      });
      return [signals, absent];
    };
    const [inputs, absent] = bind(inputBuses, circuit.inputs.length);
    const [outputs, unobserved] = bind(outputBuses, circuit.outputs.length);
    const clocks = edges.map((edge) => ({ ...edge, signal: bitNamed(variables, edge.clock) }));
    const lacking = [
      ...new Set(clocks.filter(({ signal }) => !signal).map(({ clock }) => clock)),
      ...absent.filter(({ places }) => !places.every((place) => held.has(place))).map(({ name }) => name),
    ];
    const found = clocks.flatMap(({ signal, ...edge }) => (signal ? [{ ...edge, signal }] : []));
    return { scope, inputs, outputs, edges: found, lacking, misfits, unobserved: unobserved.map(({ name }) => name) };
  };
}

function best<T>(items: readonly T[], score: (item: T) => number): T[] {
  const scores = items.map(score);
  const most = scores.reduce((a, b) => Math.max(a, b), -Infinity);
  return items.filter((_, i) => scores[i] === most);
}

/** The scopes that `name` may mean: a whole path, or else the end of one. */
export function scopesNamed({ scopes }: Header, name: string, file: string): string[] {
  const [paths, path] = [[...scopes.keys()], name.replace(/^\//, "").replaceAll("/", ".")];
  const found = scopes.has(name)
    ? [name]
    : paths.filter((scope) => `.${scope.toLowerCase()}`.endsWith(`.${path.toLowerCase()}`));
  if (found.length > 0) return found;
  const hint = didYouMean(name, paths) ?? `its scopes are ${listed(paths)}`;
  throw new InputError(`${file} has no scope ${name}`, { subject: "scope", hint });
}

function refusal(nearest: Binding, circuit: Circuit, file: string): InputError {
  const { scope, lacking, misfits, inputs, outputs } = nearest;
  if (misfits.length > 0 && lacking.length === 0)
    return new InputError(`the ports of ${scope} in ${file} do not match: ${listed(misfits, "and", 3)}`, {
      hint: "load the design with the parameters that the test bench gives it",
    });
  const some = [...inputs, ...outputs].some(Boolean);
  const cause = some ? `: the nearest, ${scope}, lacks ${listed(lacking)}` : "";
  return new InputError(`no scope of ${file} has the inputs of ${circuit.name}${cause}`, {
    hint: `dump the design's own instance, as $dumpvars(1, dut) does${some ? "; hold gives an input that is lacking a value" : ""}`,
  });
}

const wiringOf = ({ inputs, outputs, edges }: Binding): string =>
  [...inputs, ...outputs, ...edges.map(({ signal }) => signal)]
    .map((bit) => `${bit?.variable.code} ${bit?.position}`)
    .join(" ");

/** The scope that has all the inputs, then the most outputs, then the most registers, then the circuit's name. */
export function chooseScope(
  header: Header,
  circuit: Circuit,
  held: ReadonlyMap<number, unknown>,
  { file, scope: wanted }: { file: string; scope?: string },
): Binding {
  const { scopes } = header;
  const bind = binder(circuit, held, isOwnDump(header));
  const paths = wanted === undefined ? [...scopes.keys()] : scopesNamed(header, wanted, file);
  const found = ({ inputs, outputs }: Binding): number => [...inputs, ...outputs].filter(Boolean).length;
  // Only the nearest are kept, since a netlist's dump has a scope for every cell.
  const nearest = best(paths, (path) => {
    const { lacking, misfits, unobserved } = bind(path, scopes.get(path) as Variables);
    return -(lacking.length * (circuit.outputs.length + 1) + unobserved.length + misfits.length / 2);
  }).map((path) => bind(path, scopes.get(path) as Variables));
  const fitting = nearest.filter(
    (one) => one.lacking.length + one.misfits.length === 0 && found(one) + one.edges.length > 0,
  );
  if (fitting.length === 0) throw refusal(nearest[nearest.length - 1], circuit, file);

  const registers = busesOf(circuit.flipflops).map(({ name }) => /^(.*\.)?(.*)$/s.exec(name) as string[]);
  const registersIn = ({ scope }: Binding): number =>
    registers.filter(([, inner, name]) => scopes.get(inner ? `${scope}.${inner.slice(0, -1)}` : scope)?.has(name))
      .length;
  const isNamesake = ({ scope }: Binding): number => Number(`.${scope}`.endsWith(`.${reference(circuit.name)}`));
  const tied = best(best(fitting, registersIn), isNamesake);
  // A test bench often names its wires as the ports are named, so an instance goes before what holds it.
  const inner = tied.filter(({ scope }) => !tied.some((other) => other.scope.startsWith(`${scope}.`)));
  if (inner.every((one) => wiringOf(one) === wiringOf(inner[0]))) return inner[0];
  throw new InputError(`${listed(inner.map(({ scope }) => scope))} in ${file} each have the ports of ${circuit.name}`, {
    hint: `say which: load "${file}" with scope = "${inner[0].scope}"`,
  });
}

const USUAL_CLOCK = /clk|clock|^ck$/i;

/** For a circuit that names no clock: the signal `name`, or else the scope's one signal that is called like a clock. */
export function findClock(
  header: Header,
  scope: string,
  circuit: Circuit,
  file: string,
  name?: string,
): Binding["edges"][number] {
  const variables = header.scopes.get(scope) as Variables;
  if (name !== undefined) {
    const [, path, last] = /^(?:(.*)\.)?(.*)$/s.exec(name) as string[];
    // A combinational circuit has no clock of its own, but the test bench around it may.
    const around = scope.split(".").map((_, i, parts) => parts.slice(0, parts.length - i).join("."));
    const signal = (path ? [path] : around)
      .map((place) => bitNamed(header.scopes.get(place) ?? new Map(), last))
      .find(Boolean);
    if (signal) return { clock: name, falling: false, signal };
    throw new InputError(`${scope} in ${file} has no one-bit signal ${name}`, {
      hint: didYouMean(name, variables.keys()),
    });
  }
  const usual = [...variables.keys()].filter((one) => USUAL_CLOCK.test(one) && bitNamed(variables, one));
  const ports = new Set([...circuit.inputs, ...circuit.outputs]);
  const likeliest = best(usual, (one) => 2 * Number(!ports.has(one)) + Number(/^(?:clk|clock|ck)$/i.test(one)));
  if (likeliest.length === 1) return findClock(header, scope, circuit, file, likeliest[0]);
  throw new InputError(
    `${circuit.name} names no clock, and ${scope} in ${file} has ${listed(likeliest) || "none by a usual name"}`,
    {
      hint: `say which: load "${file}" with clock = "${likeliest[0] ?? "..."}"`,
    },
  );
}
