import type { StuckFault } from "../../circuit/fault.js";
import { pinOfBuffer } from "../../circuit/split-gates.js";
import { checkLimit } from "../../support/limits.js";
import { unescapedName } from "../names.js";
import { quoted, type Source, wordsOf } from "../source.js";

/** HOPE's name for the primary output that a net drives is the net's own with this added. */
export const OUTPUT_SUFFIX = "_PO";

const FORMS = "a line is G8 /0 /1 for a net, or G8->G15 /0 for its branch into a gate";
/**
 * HOPE passes over the brackets. A number is the pin, where a net enters a gate twice. A word says that the sink is a
 * buffer, which the saved netlist has in place of a pin or of an output.
 */
const VALUE = /^\/([01])(?:\[([1-9]\d{0,8})\])?(?:\[(pin|output)\])?$/;

type NamedSite = Pick<StuckFault, "net" | "sink" | "output">;

function siteOf(text: string): NamedSite | undefined {
  const [net, sink, ...rest] = text.split("->");
  if (net === "" || sink === "" || rest.length > 0) return undefined;
  if (sink === undefined) return { net: unescapedName(net) };
  const end = sink === net + OUTPUT_SUFFIX ? ({ output: true } as const) : { sink: unescapedName(sink) };
  return { net: unescapedName(net), ...end };
}

function withoutBuffer(site: NamedSite, buffer: string | undefined): NamedSite {
  const { net, sink } = site;
  if (buffer === undefined || sink === undefined) return site;
  return buffer === "output" ? { net, output: true } : { net, sink: pinOfBuffer(sink)?.gate ?? sink };
}

/** The stuck-at fault lists of HOPE and Atalanta. */
export function readFaults(source: Source): StuckFault[] {
  const faults: StuckFault[] = [];
  for (const { text, line } of source.lines()) {
    if (text.startsWith("*")) continue;
    // A value may touch the name before it, and names may hold slashes.
    const spaced = wordsOf(text)
      .join(" ")
      .replace(/ ?-> ?/g, "->");
    const words = wordsOf(spaced.includes(" ") ? spaced : spaced.replace(/\/[01](?:\/[01])?$/, " $&"));
    let site: NamedSite | undefined;
    let valueFollows = false;
    for (const word of words.flatMap((part) =>
      /^(?:\/[01]){2}$/.test(part) ? [part.slice(0, 2), part.slice(2)] : part,
    )) {
      const [, value, pin, buffer] = VALUE.exec(word) ?? [];
      if (value !== undefined && site)
        faults.push({
          kind: "stuck",
          ...withoutBuffer(site, buffer),
          ...(pin ? { pin: Number(pin) } : {}),
          value: value === "1" ? 1 : 0,
        });
      else if (value !== undefined || valueFollows || !(site = siteOf(word)))
        throw source.error(`cannot read ${quoted(word)} in a list of faults`, line, { word, hint: FORMS });
      valueFollows = value === undefined;
    }
    if (valueFollows) throw source.error("this fault has no value, /0 or /1", line, { hint: FORMS });
  }
  checkLimit("listLength", faults.length, { place: { file: source.file } });
  if (faults.length === 0) source.remarks.warn("the file holds no faults");
  return faults;
}
