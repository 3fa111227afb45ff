// A .bench file holds only plain gates. Where saving splits a gate or renames a net, a buffer or a suffix keeps each
// fault site, so that a fault of the original is also one of the saved netlist.
import { faninsOf, fanoutsOf, type Netlist, Op } from "./netlist.js";

/** The buffer that stands for a pin, from 1, of a gate that was split. */
export const pinBufferName = (gate: string, pin: number): string => `${gate}__pin${pin}`;

/** The gate and the pin that a buffer of this name stands for. A clash of names may have added a number. */
export function pinOfBuffer(name: string): { gate: string; pin: number } | undefined {
  const [, gate, pin] = /^(.*)__pin(\d+)(?:_\d+)?$/s.exec(name) ?? [];
  return gate === undefined ? undefined : { gate, pin: Number(pin) };
}

/** The buffers that `net` drives in place of pins of `gate`, or of its pin `pin`. */
export function pinBuffers(netlist: Netlist, net: number, gate: string, pin: number | undefined): number[] {
  const { start, sinks } = fanoutsOf(netlist);
  return Array.from(sinks.subarray(start[net], start[net + 1])).filter((sink) => {
    const found = netlist.ops[sink] === Op.Buf ? pinOfBuffer(netlist.names[sink]) : undefined;
    return found?.gate === gate && (pin === undefined || pin === found.pin);
  });
}

/** The buffers that do nothing but give `net` the name of an output, or of the output at `place`, from 1. */
export function outputBuffers(netlist: Netlist, net: number, place: number | undefined): number[] {
  const { start } = fanoutsOf(netlist);
  return Array.from(netlist.outputs).filter(
    (output, i) =>
      (place === undefined || place === i + 1) &&
      netlist.ops[output] === Op.Buf &&
      faninsOf(netlist, output)[0] === net &&
      start[output] === start[output + 1],
  );
}

/** What a net is saved as when another net's output has its name. */
export const innerName = (name: string): string => `${name}_inner`;

/** For a name that `netlist` lacks: the net that was saved under it, if any. */
export function originalName(netlist: Netlist, name: string): string {
  const stem = name.replace(/_inner(?:_\d+)?$/, "");
  return stem !== name && netlist.outputNames.includes(stem) ? stem : name;
}
