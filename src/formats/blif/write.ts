import type { Circuit } from "../../circuit/circuit.js";
import type { Cover } from "../../circuit/cover.js";
import { coverOfGate, faninsOf, nextStateNets, Op, sourceCount } from "../../circuit/netlist.js";
import { toBits } from "../../support/bits.js";
import { nameEscaper } from "../names.js";
import { narrowedParity, netNames, type Warn } from "../net-names.js";

const blifName = nameEscaper(/[\s#]|\\$/);
const LINE_LENGTH = 100;
/** A parity needs half of all rows. */
const WIDEST_PARITY = 8;

function wrapped(words: readonly string[]): string {
  let [text, length] = ["", 0];
  for (const word of words) {
    const breaks = length > 0 && length + word.length > LINE_LENGTH;
    text += length === 0 ? word : breaks ? ` \\\n ${word}` : ` ${word}`;
    length = (breaks ? 0 : length) + word.length + 1;
  }
  return text;
}

function node(name: string, pins: readonly string[], { cubes, value }: Cover): string {
  // No rows at all means 0, and some tools take that only of a node with no inputs.
  const rows =
    cubes.length > 0
      ? cubes.map((cube) => `${cube} ${value}`)
      : pins.length > 0 || value === 0
        ? [`${"-".repeat(pins.length)} ${1 - value}`]
        : [];
  return [wrapped([".names", ...pins, name]), ...rows.map((row) => row.trim())].join("\n");
}

function parityCover(width: number, odd: boolean): Cover {
  const rows = Array.from({ length: 2 ** width }, (_, row) => toBits(row, width));
  return { width, cubes: rows.filter((row) => (row.replaceAll("0", "").length % 2 === 1) === odd), value: 1 };
}

/** One node for each macro, with its pins in their order. */
export function writeBlif({ netlist, name }: Circuit, warn: Warn): string {
  const { nets, outputs, buffers, fresh } = netNames(netlist, blifName, warn);
  const lines = [`.model ${blifName(name)}`];
  if (netlist.inputCount > 0) lines.push(wrapped([".inputs", ...nets.slice(0, netlist.inputCount)]));
  lines.push(wrapped([".outputs", ...outputs]));
  nextStateNets(netlist).forEach((next, i) =>
    lines.push(`.latch ${nets[next]} ${nets[netlist.inputCount + i]} ${netlist.powerup[i].replace("x", "3")}`),
  );
  for (let net = sourceCount(netlist); net < nets.length; net++) {
    const op = netlist.ops[net];
    const pins = Array.from(faninsOf(netlist, net), (fanin) => nets[fanin]);
    if (op !== Op.Xor && op !== Op.Xnor) {
      lines.push(node(nets[net], pins, coverOfGate(netlist, net)));
      continue;
    }
    const last = narrowedParity(pins, WIDEST_PARITY, (group) => {
      const part = fresh.take(`${nets[net]}_part`);
      lines.push(node(part, group, parityCover(group.length, true)));
      return part;
    });
    lines.push(node(nets[net], last, parityCover(last.length, op === Op.Xor)));
  }
  for (const buffer of buffers) lines.push(`.names ${buffer.input} ${buffer.name}\n1 1`);
  return `${lines.join("\n")}\n.end\n`;
}
