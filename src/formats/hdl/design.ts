import type { Circuit, Protection } from "../../circuit/circuit.js";
import type { Design } from "../../circuit/design.js";
import { designIn } from "../../circuit/edited-design.js";
import { isNetlistEdit } from "../../circuit/fault.js";
import { faninsOf, findNet, fanoutsOf, netNamed, nextStateNets, sourceCount } from "../../circuit/netlist.js";
import type { Scheme } from "../../circuit/protection.js";
import { type Clocked, type Process, processOf } from "./clocked.js";
import type { Dialect } from "./dialect.js";
import { gateExpression } from "./expressions.js";
import { busBits, type Machine, machineOf } from "./machine.js";
import { bitsOf, type Port, portsOf } from "./ports.js";
import { Scope } from "./scope.js";

export interface Assignment {
  readonly target: string;
  readonly expression: string;
  /** Whether the target is a new signal, and not a port or a bit of a bus. */
  readonly declares: boolean;
  /** Whether synthesis must not look through it. */
  readonly isBarrier?: boolean;
}

export interface Section {
  readonly title: string;
  readonly assignments: readonly Assignment[];
  /** Follows the assignments. */
  readonly machine?: Machine;
}

export interface Register extends Clocked {
  readonly reset: string;
  /** `0`, `1`, or `x` for none. */
  readonly powerup: string;
}

/** A circuit in the identifiers and expressions of one language, ready to be laid out. */
export interface HdlDesign {
  readonly name: string;
  readonly remarks: readonly string[];
  /** Left out for a combinational circuit. */
  readonly clocking?: { readonly clock: string; readonly reset: string };
  readonly ports: readonly Port[];
  readonly registers: readonly Register[];
  readonly sections: readonly Section[];
  /** For any further identifier. */
  readonly scope: Scope;
}

const WORDING: Record<Scheme, { promise: string; reading: string }> = {
  hamming: {
    promise: "The register holds a Hamming code word. One upset is corrected in the cycle in which it strikes.",
    reading: "Correction: the failed parity checks spell the position of the wrong bit, which is inverted.",
  },
  secded: {
    promise: "The register holds a SEC-DED code word. One upset is corrected; two raise the last output.",
    reading: "Correction: the failed parity checks spell the position of the wrong bit. Two leave the word even.",
  },
  tmr: {
    promise: "The register is kept in three copies. One upset is outvoted in the cycle in which it strikes.",
    reading: "Correction: the majority of the three copies.",
  },
  safe: { promise: "An illegal code leads to the recovery state.", reading: "Detection of illegal codes." },
  none: { promise: "The register is not protected.", reading: "" },
};

/** The circuit's protection, unless faults or mapping have changed the logic that it describes. */
export function intactProtection({ protection, netlist }: Circuit): Protection | undefined {
  return protection?.netlist === netlist ? protection : undefined;
}

/** The process of some registers, with the added synchronous reset. */
export function withReset(group: readonly Register[], signal: string, { bit }: Dialect): Process {
  const loads = group.map(({ identifier, reset }) => [identifier, bit(reset)] as const);
  return { ...processOf(group), synchronous: { signal, active: 1, loads } };
}

export function promiseOf(circuit: Circuit): string[] {
  const protection = intactProtection(circuit);
  if (!protection) return [];
  return [
    WORDING[protection.scheme].promise,
    ...(protection.logic ? ["The logic and the voters are tripled too."] : []),
  ];
}

/** The circuit's design. Faults may have changed any pin, so with them there is only the flat logic of the next values. */
export function hardwareDesign({ design, netlist, faults }: Circuit): Design | undefined {
  if (!design || !faults.some(isNetlistEdit)) return design;
  return { ...designIn(design, netlist, () => false), instances: undefined };
}

/** The gates before and after the machine, where they can be written apart from it. */
function stagesOf(circuit: Circuit): [correction: number[], rewriting: number[]] {
  const [{ netlist }, protection] = [circuit, intactProtection(circuit)];
  if (!protection || protection.logic) return [[], []];
  const [correction, rewriting] = [protection.stages.correction, protection.stages.rewriting].map((names) =>
    names.map((name) => netNamed(netlist, name)).sort((a, b) => a - b),
  );
  const own = new Set(correction);
  const standsAlone = correction.every((net) =>
    faninsOf(netlist, net).every((pin) => pin < sourceCount(netlist) || own.has(pin)),
  );
  return [standsAlone ? correction : [], rewriting];
}

export function designOf(circuit: Circuit, dialect: Dialect): HdlDesign {
  const { netlist } = circuit;
  const protection = intactProtection(circuit);
  const scope = new Scope(dialect);
  const ports = portsOf(circuit, scope);
  const [inputs, outputs] = [bitsOf(ports, "input"), bitsOf(ports, "output")];
  const clocking = circuit.flipflops.length > 0 ? { clock: scope.like("clk"), reset: scope.like("rst") } : undefined;
  const outputNames = new Set(circuit.outputs);
  const flipflops = circuit.flipflops.map(
    (name) => scope.exact(name) ?? scope.like(outputNames.has(name) ? `${name}_reg` : name),
  );

  /** How each net is written. */
  const signals = [...inputs, ...flipflops];
  const nets = (names: readonly string[] = []): number[] => names.map((name) => netNamed(netlist, name));
  const { table, codes } = protection && !protection.logic ? protection.machine : circuit;
  const stored = protection && circuit.codes;
  const machine =
    table &&
    codes &&
    machineOf({ table, codes, stored, inputs, outputs: outputs.slice(0, table.outputs.length) }, scope);
  if (machine) {
    const [next, bits] = [
      protection ? nets(protection.stages.next) : nextStateNets(netlist),
      busBits(scope, machine.next, machine.width),
    ];
    next.forEach((net, bit) => (signals[net] = bits[bit]));
    machine.outputs.forEach((output, i) => (signals[netlist.outputs[i]] = output));
  }
  const { start } = fanoutsOf(netlist);
  const readers = new Map<number, number>();
  for (const net of netlist.outputs) readers.set(net, (readers.get(net) ?? start[net + 1] - start[net]) + 1);
  netlist.outputs.forEach((net, i) => {
    if (netlist.names[net] === circuit.outputs[i] && (dialect.readsOutputs || readers.get(net) === 1))
      signals[net] ??= outputs[i];
  });

  const barriers = new Set(circuit.protection?.barriers.map((name) => findNet(netlist, name)));
  const assign = (net: number): Assignment => {
    const pins = Array.from(faninsOf(netlist, net), (fanin) => signals[fanin]);
    const declares = signals[net] === undefined;
    signals[net] ??= scope.like(netlist.names[net]);
    const expression = gateExpression(dialect, netlist, net, pins);
    return { target: signals[net], expression, declares, isBarrier: barriers.has(net) };
  };
  const connect = (targets: readonly string[], sources: ArrayLike<number>): Assignment[] =>
    targets.flatMap((target, i) =>
      target === signals[sources[i]] ? [] : [{ target, expression: signals[sources[i]], declares: false }],
    );
  const [correction, rewriting] = stagesOf(circuit);
  const around = new Set([...correction, ...rewriting]);
  const wording = protection && WORDING[protection.scheme];
  const sections: Section[] = [
    { title: wording?.reading ?? "", assignments: correction.map(assign) },
    {
      title: clocking ? "The machine: next state and outputs." : "The logic.",
      assignments: machine
        ? connect(busBits(scope, machine.state, machine.width), nets(protection?.stages.state ?? circuit.flipflops))
        : [...netlist.names.keys()].filter((net) => net >= sourceCount(netlist) && !around.has(net)).map(assign),
      machine,
    },
    { title: "The word to be stored, made afresh in every cycle.", assignments: rewriting.map(assign) },
    { title: "The outputs.", assignments: connect(outputs, netlist.outputs) },
  ];

  const described = hardwareDesign(circuit)?.flipflops;
  const name = new Scope(dialect).like(circuit.name, "circuit");
  return {
    name,
    remarks: [
      `${name}, written by faultlab.`,
      ...promiseOf(circuit),
      ...(clocking
        ? [`${clocking.reset} is a synchronous reset, active high. Attributes keep every flip-flop through synthesis.`]
        : []),
    ],
    clocking,
    ports,
    registers: flipflops.map((identifier, bit) => ({
      identifier,
      clock: clocking?.clock as string,
      falling: false,
      controls: (described?.[bit].controls ?? []).map(({ signal, active, value }) => ({
        signal: signals[netNamed(netlist, signal)],
        active,
        value: typeof value === "string" ? signals[netNamed(netlist, value)] : dialect.bit(`${value}`),
      })),
      next: signals[nextStateNets(netlist)[bit]],
      reset: circuit.reset[bit] === "1" ? "1" : "0",
      powerup: netlist.powerup[bit],
    })),
    sections: sections.filter((section) => section.assignments.length > 0),
    scope,
  };
}
