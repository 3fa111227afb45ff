// Refuses a design that is too large while it is still a few lines of buses and memories.
import { InputError, type Place } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";
import { memoized } from "../../support/memo.js";
import { grouped } from "../../support/words.js";
import type { SourceFiles } from "./files.js";
import { plain, type RtlilCell, type RtlilDesign, type RtlilModule, topOf } from "./rtlil.js";

interface Part {
  readonly gates: number;
  readonly what: string;
  readonly src?: string;
}

/** About how many gates a word-level cell becomes. */
function gatesOf({ type, parameters, connections }: RtlilCell): number {
  const number = (name: string): number => Number(parameters.get(name)) || 0;
  const [a, b, y] = ["A_WIDTH", "B_WIDTH", "Y_WIDTH"].map(number);
  const width = Math.max(a, b, y, number("WIDTH") * (number("S_WIDTH") || number("SIZE") || 1), 1);
  const byConstant = ["A", "B"].some((pin) => /^-?\d/.test(connections.get(pin) ?? ""));
  if (/^\$mem(?:init|rd|wr)/.test(type)) return 0;
  if (type === "$mul") return byConstant ? 10 * y : 5 * Math.min(a, y) * Math.min(b, y);
  if (/^\$(?:div|mod|pow)/.test(type)) return (byConstant ? 1 : 8) * width ** 2;
  if (/^\$s?sh/.test(type)) return byConstant ? width : width * Math.min(b, Math.log2(width) + 1);
  return /^\$(?:add|sub|neg|[lg][te]|alu)$/.test(type) ? (byConstant ? 2 : 6) * width : width;
}

/** The gates of the whole, and its largest part, which the message names. */
function total(parts: readonly (Part & { largest?: Part })[]): Part & { largest: Part } {
  const most = parts.reduce((a, b) => (b.gates > a.gates ? b : a), { gates: 0, what: "" });
  return { gates: parts.reduce((sum, { gates }) => sum + gates, 0), what: "", largest: most.largest ?? most };
}

export function checkSize(design: RtlilDesign, files: SourceFiles): void {
  const sizeOf = memoized((module: RtlilModule): Part & { largest: Part } => {
    // Ports take as much time and memory as gates. Each `$0\q` of a process is a multiplexer or a flip-flop.
    const wires = module.wires.map(({ name, width, src, port }) => ({
      gates: (port && module.isTop) || /^\$\d/.test(name) ? width : width / 8,
      what: `the ${grouped(width)} bits of ${plain(name.replace(/^\$\d+|\[\d+:\d+\]$/g, ""))}`,
      src,
    }));
    const memories = module.memories.map(({ name, bits, src }) => {
      const reads = module.cells.filter(
        ({ type, parameters, connections }) =>
          type.startsWith("$memrd") &&
          parameters.get("MEMID") === JSON.stringify(name) &&
          !/^\d/.test(connections.get("ADDR") ?? ""),
      );
      return { gates: bits * (2 + reads.length), what: `the ${grouped(bits)} bits of the memory ${plain(name)}`, src };
    });
    const cells = module.cells.map((cell) => {
      const inner = design.get(cell.type);
      return inner ? sizeOf(inner) : { gates: gatesOf(cell), what: "the operation on this line", src: cell.src };
    });
    return total([...wires, ...memories, ...cells]);
  });
  const { gates, largest } = sizeOf(topOf(design));
  checkGates(gates, largest.gates > gates / 10 ? largest.what : undefined, files.placeIn(largest.src));
}

/** `cause` is what much of the size comes from. */
export function checkGates(gates: number, cause?: string, place?: Place): void {
  const { most, of } = LIMITS.rtlGates;
  if (gates <= most) return;
  const about = grouped(Number(gates.toPrecision(2)));
  const hint = `${cause ? `much of that comes from ${cause}; ` : ""}choose smaller parameters, or a part with top`;
  throw new InputError(`the limit is ${grouped(most)} ${of}, and this needs about ${about}`, { place, hint });
}
