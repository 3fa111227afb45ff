// What the source says about a circuit beyond its gates: the tree of instances, and the other names of nets.
import type { DesignInstance, Signal } from "../../circuit/design.js";
import type { Bit, YosysModule } from "../../synthesize/yosys.js";
import type { SourceFiles } from "./files.js";
import { GATE_MODULE } from "./gates.js";
import { plain, type RtlilDesign, type RtlilModule, topOf } from "./rtlil.js";
import { bitsOf, type NamedBit, rangeOf } from "./wires.js";

export interface Copy {
  /** Empty for the top. */
  readonly path: string;
  readonly module: RtlilModule;
}

/** The top and every instance under it, parents first. */
export function copiesOf(design: RtlilDesign): Copy[] {
  const copies: Copy[] = [{ path: "", module: topOf(design) }];
  // The list grows while it is walked.
  for (const { path, module } of copies) {
    for (const { type, name } of module.cells) {
      const inner = design.get(type);
      if (inner && !inner.name.startsWith(GATE_MODULE))
        copies.push({ path: path === "" ? name : `${path}.${name}`, module: inner });
    }
  }
  return copies;
}

/** Tells whether the variable that a bit such as `u1.block.count[3]` belongs to is among those of its module. */
export function variableTest(
  copies: readonly Copy[],
  variables: ReadonlyMap<string, ReadonlySet<string>>,
): (bit: string) => boolean {
  if (![...variables.values()].some(({ size }) => size > 0)) return () => false;
  const modules = new Map(copies.map(({ path, module }) => [path, module.name]));
  return (bit) => {
    const steps = bit.replace(/(?:\[-?\d+\])+$/, "").split(".");
    const variable = steps.pop() as string;
    while (!modules.has(steps.join("."))) steps.pop();
    return variables.get(modules.get(steps.join(".")) as string)?.has(variable) ?? false;
  };
}

type InnerPort = Omit<DesignInstance["ports"][number], "nets" | "bits"> & { readonly bits: readonly NamedBit[] };

/** The ports of an instance, with the bits of the flat module. Those that nothing uses are gone from there. */
export function portsOf({ path, module }: Copy, flat: YosysModule): InnerPort[] {
  const ports = module.wires.flatMap(({ port, ...wire }) => (port ? { ...port, ...wire } : []));
  return ports
    .sort((a, b) => a.position - b.position)
    .map(({ name: key, direction, width, offset, upto, signed, isVector }) => {
      const name = plain(key);
      const bits = flat.netnames[`${path}.${name}`]?.bits ?? new Array<Bit>(width).fill("x");
      const wire = {
        bits,
        offset,
        upto: Number(upto),
        hide_name: 0,
        attributes: { single_bit_vector: isVector ? "1" : "" },
      };
      return { name, direction, bits: bitsOf(name, wire), range: rangeOf(wire), signed: signed || undefined };
    });
}

export function describeInstance(
  copy: Copy,
  flat: YosysModule,
  files: SourceFiles,
  netOf: (bit: Bit) => Signal | undefined,
): DesignInstance {
  const { name, parameters, src } = copy.module;
  const ports = portsOf(copy, flat).map(({ bits, ...port }) => ({
    ...port,
    bits: bits.map((bit) => bit.name),
    nets: bits.map(({ bit }) => netOf(bit)),
  }));
  return { path: copy.path, module: name, parameters, file: files.placeIn(src)?.file ?? "", ports };
}
