// The correction of Hamming words as one function. As separate gates it would glitch in a simulator whenever a word
// changes, and an output that a test bench takes as a clock would tick.
import type { Circuit } from "../../../circuit/circuit.js";
import { faninsOf } from "../../../circuit/netlist.js";
import { type LogicPlan, LogicWriter, type Wire } from "./logic.js";
import { type Declared, declared } from "./registers.js";
import type { Wiring } from "./wiring.js";

export interface Decoder {
  readonly name: string;
  readonly argument: Declared;
  readonly steps: readonly Wire[];
  readonly returned: readonly string[];
  /** The nets that it is called on, and the wire that takes its value. */
  readonly reads: readonly number[];
  readonly result: Declared;
  /** The gates that it takes the place of, and those of them whose values are the bits of `result`. */
  readonly gates: ReadonlySet<number>;
  readonly gives: readonly number[];
}

function correctionGates({ protection }: Circuit, { netOf }: Wiring): Set<number | undefined> {
  const gates = new Set<number | undefined>();
  for (let each = protection; each; each = each.machine.protection)
    if (each.scheme === "hamming" || each.scheme === "secded")
      for (const name of each.stages.correction) gates.add(netOf(name));
  return gates;
}

/** `all` are the gates that are written, and `roots` the nets that something else than a gate reads. */
export function decoderOf(
  circuit: Circuit,
  wiring: Wiring,
  plan: LogicPlan,
  all: readonly number[],
  roots: readonly number[],
): Decoder | undefined {
  const { logic, scope } = plan;
  const [candidates, stored] = [
    correctionGates(circuit, wiring),
    new Set(wiring.flipflops.map(({ output }) => output)),
  ];
  const gates = new Set<number>();
  for (const net of all)
    if (candidates.has(net) && faninsOf(logic, net).every((pin) => stored.has(pin) || gates.has(pin))) gates.add(net);
  const pinsOf = (nets: readonly number[]): number[] => nets.flatMap((net) => [...faninsOf(logic, net)]);
  const readOutside = new Set([...roots, ...pinsOf(all.filter((net) => !gates.has(net)))]);
  const gives = [...gates].filter((net) => readOutside.has(net));
  const reads = [...new Set(pinsOf([...gates]))].filter((net) => stored.has(net)).sort((a, b) => a - b);
  if (reads.length === 0) return undefined;
  const [argument, result] = [reads, gives].map(({ length }, i) =>
    declared(scope.dialect, scope.like(i === 0 ? "stored" : "decoded"), { left: length - 1, right: 0 }),
  );
  const writer = new LogicWriter(plan, new Map(reads.map((net, i) => [net, argument.bits[i]])));
  writer.write([...gates], gives);
  const returned = gives.map((net) => writer.texts.get(net) as string);
  return { name: scope.like("decode"), argument, steps: writer.wires, returned, reads, result, gates, gives };
}
