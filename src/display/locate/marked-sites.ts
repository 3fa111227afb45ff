import { faultText, nameText } from "../../circuit/fault.js";
import { isMacro } from "../../circuit/netlist.js";
import { siteOf } from "../../circuit/sites.js";
import type { Counts } from "../../locate/counts.js";
import { pinText } from "../../locate/edits.js";
import type { Location } from "../../locate/location.js";

export const MARKS = ["best", "verified", "not verified"] as const;
export type Mark = (typeof MARKS)[number];

/** A row or a pin with its counts, and with the standing of the best candidate that edits it. */
export interface Site extends Counts {
  readonly macro: string;
  readonly label: string;
  readonly candidate: Mark | null;
}

function marksBy<Key>({ candidates }: Location, keyOf: (fault: Location["best"][number]) => Key): Map<Key, Mark> {
  const marks = new Map<Key, Mark>();
  candidates.forEach(({ faults, verified }, rank) => {
    for (const key of faults.map(keyOf))
      if (!marks.has(key)) marks.set(key, !verified ? "not verified" : rank === 0 ? "best" : "verified");
  });
  return marks;
}

export function markedRows(location: Location): (Site & { readonly minterm: string })[] {
  const marks = marksBy(location, faultText);
  return location.counts.map((counts) => {
    const label = `${nameText(counts.macro)}[${counts.minterm}]`;
    return { ...counts, label, candidate: marks.get(`flip ${label}`) ?? null };
  });
}

export function markedPins(location: Location): Site[] {
  const { netlist } = location.asked.model;
  const marks = marksBy(location, (fault) => {
    const site = fault.kind === "stuck" || fault.kind === "rewire" ? siteOf(netlist, fault) : undefined;
    return site?.at === "pin" ? site.pin : undefined;
  });
  // `pins` lists every pin of every macro, in the netlist's order.
  const { pins } = location;
  const sites: Site[] = [];
  for (let net = 0; net < netlist.names.length; net++) {
    for (let at = netlist.faninStart[net]; isMacro(netlist, net) && at < netlist.faninStart[net + 1]; at++) {
      sites.push({
        ...pins[sites.length],
        label: pinText(netlist, net, at - netlist.faninStart[net]),
        candidate: marks.get(at) ?? null,
      });
    }
  }
  return sites;
}

/** At most `count` of the items, in their own order: the candidates first, then those that look most like one. */
export function mostTelling<Item extends Site>(
  items: readonly Item[],
  count: number,
  score: (item: Item) => number,
): Item[] {
  const rank = ({ candidate }: Item): number => (candidate === null ? MARKS.length : MARKS.indexOf(candidate));
  const kept = new Set(items.toSorted((a, b) => rank(a) - rank(b) || score(b) - score(a)).slice(0, count));
  return items.filter((item) => kept.has(item));
}
