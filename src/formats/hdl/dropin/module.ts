// A module that takes the place of a design's own, in the identifiers and expressions of one language.
import type { Circuit } from "../../../circuit/circuit.js";
import type { Design, DesignInstance, DesignPort, Parameter } from "../../../circuit/design.js";
import { faninsOf, netNamed } from "../../../circuit/netlist.js";
import { InputError } from "../../../support/errors.js";
import { byProcess, type Load, type Process, processOf } from "../clocked.js";
import { hardwareDesign } from "../design.js";
import type { Dialect } from "../dialect.js";
import { Scope } from "../scope.js";
import { foldableFlipflops } from "./foldable.js";
import { type Decoder, decodingsOf } from "./decoder.js";
import { type Hierarchy, hierarchyOf } from "./hierarchy.js";
import { type Helpers, LogicWriter, multiplexerPins, type Wire } from "./logic.js";
import { type Declared, declared, gatherer, joined, registersOf } from "./registers.js";
import { pinsOf, type Wiring, wiringOf } from "./wiring.js";

export interface KeptInstance {
  readonly source: DesignInstance;
  readonly identifier: string;
  /** What is on each port. An output has a wire of its own. */
  readonly connections: readonly string[];
}

export interface Dropin {
  readonly name: string;
  readonly design: Design;
  readonly scope: Scope;
  readonly helpers: Helpers;
  readonly parameters: readonly (Parameter & { readonly identifier: string })[];
  readonly ports: readonly (Declared & Pick<DesignPort, "name" | "direction" | "signed" | "type" | "defaultValue">)[];
  /** `powerup` has a `0`, `1` or `x` for each bit. */
  readonly registers: readonly (Declared & { readonly powerup: string })[];
  readonly latches: readonly { target: string; enable: string; transparent: 0 | 1; data: string }[];
  /** The wires on the outputs of instances. */
  readonly buses: readonly Declared[];
  readonly decoders: readonly Decoder[];
  readonly decodings: readonly { result: Declared; call: string }[];
  readonly wires: readonly Wire[];
  readonly instances: readonly KeptInstance[];
  readonly flattened: Hierarchy["flattened"];
  readonly processes: readonly Process[];
  readonly outputs: readonly Load[];
  readonly pads: readonly { target: string; enable: string; data: string }[];
}

function designToReplace(circuit: Circuit): Design {
  const [design, option] = [hardwareDesign(circuit), { subject: "dropin" }];
  if (!design?.hdl)
    throw new InputError(
      `${circuit.name} was not loaded from Verilog or VHDL, so there is no module to replace`,
      option,
    );
  const known = new Set([...design.ports.flatMap(({ bits }) => bits), ...design.edges.map(({ input }) => input)]);
  if (!circuit.inputs.every((input) => known.has(input)))
    throw new InputError(`${circuit.name} no longer has the ports of its source`, {
      ...option,
      hint: "load it without scan",
    });
  return design;
}

/** The circuit before any hardening or redesign. */
function originalOf(circuit: Circuit): Circuit {
  const earlier = circuit.protection?.machine ?? circuit.redesign?.original.circuit;
  return earlier ? originalOf(earlier) : circuit;
}

function portOf({ name, range, type }: DesignPort, scope: Scope): Declared {
  const port = declared(scope.dialect, scope.required(name), range);
  // GHDL makes a plain bit of a vector of one.
  const isVector = !range && scope.dialect.language === "vhdl" && type?.includes("(");
  return isVector ? { ...port, bits: [`${port.identifier}(${port.identifier}'left)`] } : port;
}

/** Gives the outputs of the instances wires, and says in `texts` which nets they carry. */
function connectOutputs(
  { kept, drivers }: Hierarchy,
  scope: Scope,
  texts: Map<number, string>,
): Map<DesignInstance, (Declared | undefined)[]> {
  const wireFor = ({ path }: DesignInstance, { name, direction, bits }: DesignPort): Declared | undefined =>
    direction === "output"
      ? declared(
          scope.dialect,
          scope.like(`${path}_${name}`),
          bits.length > 1 ? { left: bits.length - 1, right: 0 } : undefined,
        )
      : undefined;
  const wires = new Map(kept.map((instance) => [instance, instance.ports.map((port) => wireFor(instance, port))]));
  for (const [net, { instance, port, bit, inverted }] of drivers)
    texts.set(net, (inverted ? scope.dialect.not : "") + wires.get(instance)?.[port]?.bits[bit]);
  return wires;
}

function conditionsOf({ conditions = [] }: Design, { logic, netOf }: Wiring, gates: readonly number[]): Set<number> {
  const selects = gates.flatMap(
    (net) =>
      multiplexerPins(logic, net)
        ?.slice(0, 1)
        .map((pin) => faninsOf(logic, net)[pin]) ?? [],
  );
  return new Set([...conditions.flatMap((name) => netOf(name) ?? []), ...selects]);
}

export function dropinOf(circuit: Circuit, dialect: Dialect): Dropin {
  const design = designToReplace(circuit);
  const [scope, wiring] = [new Scope(dialect), wiringOf(circuit, design)];
  const { logic, netOf } = wiring;
  const outputs = new Map(
    circuit.outputs.map((name, i) => [name, netOf(circuit.netlist.names[circuit.netlist.outputs[i]]) as number]),
  );
  const sameLanguage = design.heading?.language === dialect.language;

  const ports = design.ports.map((port) => ({ ...port, ...portOf(port, scope) }));
  const parameters = (design.heading?.parameters ?? []).map((each) => ({
    ...each,
    identifier: scope.required(each.name),
  }));
  const decodings = decodingsOf(circuit, wiring, scope);
  const decoded = new Set(decodings.flatMap(({ gives }) => gives));
  const hierarchy = hierarchyOf(sameLanguage ? (design.instances ?? []) : [], wiring, [...outputs.values()], decoded);
  const { kept, flipflops, needed } = hierarchy;
  const identifiers = kept.map(({ path }) => scope.exact(path) ?? scope.like(path));
  const registers = registersOf(
    flipflops.map(({ output }) => logic.names[output]),
    scope,
  );
  const helpers = { holds: scope.like("holds"), pick: scope.like("pick") };
  const portBits = new Map(design.ports.flatMap(({ bits }, p) => bits.map((bit, i) => [bit, ports[p].bits[i]])));
  const texts = new Map<number, string>();
  for (const { direction, bits } of design.ports)
    for (const bit of direction === "output" ? [] : bits) texts.set(netNamed(logic, bit), portBits.get(bit) as string);
  for (const { places, bits } of registers) places.forEach((place, i) => texts.set(flipflops[place].output, bits[i]));
  for (const { gives, result } of decodings)
    gives.forEach((net, i) => net !== undefined && texts.set(net, result.bits[i]));
  const buses = connectOutputs(hierarchy, scope, texts);
  const latches = wiring.latches.filter(({ output }) => needed[output] && !texts.has(output));
  for (const { output } of latches) texts.set(output, scope.like(logic.names[output]));

  const gates = [...logic.names.keys()].filter((net) => needed[net] && !texts.has(net));
  const inputs = kept.map((instance) =>
    instance.ports.map(({ direction, nets }) =>
      direction === "output" ? [] : nets.map((net) => netOf(net as string) as number),
    ),
  );
  const roots = [
    ...outputs.values(),
    ...flipflops.flatMap(pinsOf),
    ...inputs.flat(2),
    ...latches.map(({ data }) => data),
  ];
  const barriers = new Set(circuit.protection?.barriers.flatMap((name) => netOf(name) ?? []));
  const plan = { logic, scope, helpers, barriers, conditions: conditionsOf(design, wiring, gates) };
  const writer = new LogicWriter(plan, texts);
  const clocks = [...flipflops.map(({ clock }) => clock), ...latches.map(({ enable }) => enable)];
  writer.write(gates, roots, clocks);

  const text = (net: number): string => texts.get(net) as string;
  const wires = [...writer.wires];
  const through = (net: number, suffix: string, isAnchor?: boolean): string => {
    const target = scope.like(`${logic.names[net]}_${suffix}`);
    wires.push({ target, expression: text(net), isAnchor });
    return target;
  };
  // An event is the edge of a signal, which a constant or an inverted port is not.
  const signals = new Map<number, string>();
  const signal = (net: number): string => {
    if (!signals.has(net)) signals.set(net, /^(~|not |1?')/.test(text(net)) ? through(net, "wire") : text(net));
    return signals.get(net) as string;
  };
  const foldable = foldableFlipflops(wiring, flipflops);
  const clocked = flipflops.map((flipflop) => {
    const { output, clock, falling, isGated, data, controls } = flipflop;
    // In VHDL a gated clock is one delta late, so its data must be too.
    const isLate = isGated && dialect.language === "vhdl";
    return {
      identifier: text(output),
      clock: signal(clock),
      falling,
      next: foldable.has(flipflop) ? through(data, "anchored", true) : isLate ? through(data, "late") : text(data),
      controls: controls.map((control) => ({ ...control, signal: signal(control.signal), value: text(control.value) })),
    };
  });
  const pads = design.pads.map(({ input, out, enable }) => {
    const [data, on] = [out, enable].map((name) => text(outputs.get(name) as number));
    return { target: portBits.get(input) as string, enable: on, data };
  });
  const outputBits = design.ports.flatMap(({ direction, bits }) => (direction === "output" ? bits : []));
  return {
    name: originalOf(circuit).name,
    design,
    scope,
    helpers,
    parameters,
    ports,
    registers: registers.map((each) => ({
      ...each,
      powerup: each.places.map((place) => flipflops[place].powerup).join(""),
    })),
    latches: latches.map(({ output, enable, transparent, data }) => ({
      target: text(output),
      enable: text(enable),
      transparent,
      data: text(data),
    })),
    buses: [...buses.values()].flat().flatMap((bus) => bus ?? []),
    decoders: [...new Set(decodings.map(({ decoder }) => decoder))],
    decodings: decodings.map(({ decoder, stored, result }) => ({
      result,
      call: `${decoder.name}(${joined(dialect, stored.map(text))})`,
    })),
    wires,
    instances: kept.map((source, k) => ({
      source,
      identifier: identifiers[k],
      connections: inputs[k].map((nets, p) => buses.get(source)?.[p]?.identifier ?? joined(dialect, nets.map(text))),
    })),
    flattened: hierarchy.flattened,
    processes: byProcess(clocked).map((group) => processOf(group, gatherer(dialect, registers))),
    outputs: gatherer(
      dialect,
      ports,
    )(outputBits.map((bit) => [portBits.get(bit) as string, text(outputs.get(bit) as number)])),
    pads,
  };
}
