// Slang makes one bus of a port that is an unpacked array. Waveforms, and people, name its elements.
import type { Wire, YosysModule } from "../../synthesize/yosys.js";
import { rangeIndices, rangeWidth } from "../range.js";
import { before, type Edit } from "./files.js";
import { type Definition, nameOf } from "./outline.js";
import { closerOf, declaredNames, DIRECTION } from "./statements.js";

const SHAPE = "faultlab_shape_";

/** For each such port, a constant that holds the bounds of its dimensions, and then of its last packed one. */
export function shapeEdits({ tokens }: Definition): Edit[] {
  let inRoutine = false;
  const ports = tokens.flatMap(({ text }, i) => {
    if (/^(?:end)?(?:task|function)$/.test(text)) inRoutine = !text.startsWith("end");
    return DIRECTION.test(text) && !inRoutine ? declaredNames(tokens, i + 1).names : [];
  });
  return ports.flatMap((port) => {
    const dimensions: string[] = [];
    for (let at = tokens.indexOf(port) + 1; tokens[at]?.text === "["; at = closerOf(tokens, at) + 1)
      dimensions.push(`${dimensions.length + 1}`);
    if (dimensions.length === 0) return [];
    const bounds = [...dimensions, `$dimensions(${port.text} )`].flatMap((dimension) =>
      ["$left", "$right"].map((side) => `${side}(${port.text} , ${dimension})`),
    );
    const wire = `(* keep *) wire [${32 * bounds.length - 1}:0] \\${SHAPE}${nameOf(port)} = {${bounds.join(", ")}};`;
    return before(tokens[tokens.length - 1], wire);
  });
}

function elementsOf(name: string, wire: Wire, shape: Wire): [string, Wire][] {
  const words = shape.bits.toReversed().join("").match(/.{32}/g) ?? [];
  const bounds = words.map((word) => parseInt(word, 2) | 0);
  const [left, right] = bounds.splice(-2);
  let names = [name];
  while (bounds.length > 0) {
    const [first, last] = bounds.splice(0, 2);
    const indices = rangeIndices({ left: first, right: last });
    names = names.flatMap((outer) => indices.map((index) => `${outer}[${index}]`));
  }
  const width = wire.bits.length / names.length;
  const fits = width > 1 && rangeWidth({ left, right }) === width;
  const range = { offset: fits ? Math.min(left, right) : 0, upto: Number(fits && left < right) };
  return names.map((element, i) => {
    const [low, high] = [(names.length - 1 - i) * width, (names.length - i) * width];
    const init = wire.attributes.init?.slice(i * width, (i + 1) * width);
    return [element, { ...wire, ...range, bits: wire.bits.slice(low, high), attributes: { ...wire.attributes, init } }];
  });
}

/** The module with a port for each element, such as `data[1]`. */
export function withElementPorts(flat: YosysModule): YosysModule {
  const netnames = { ...flat.netnames };
  const ports = Object.entries(flat.ports).flatMap(([name, port]) => {
    if (!Object.hasOwn(netnames, SHAPE + name)) return [[name, port]];
    const elements = elementsOf(name, netnames[name], netnames[SHAPE + name]);
    for (const gone of [name, SHAPE + name]) delete netnames[gone];
    Object.assign(netnames, Object.fromEntries(elements));
    return elements.map(([element, { bits }]) => [element, { ...port, bits }]);
  });
  return { ...flat, ports: Object.fromEntries(ports), netnames };
}
