import { netlistOf } from "../../circuit/fault-origin.js";
import { type Fault, faultText, type StuckFault } from "../../circuit/fault.js";
import type { Netlist } from "../../circuit/netlist.js";
import { siteOf } from "../../circuit/sites.js";
import { outputBuffers } from "../../circuit/split-gates.js";
import { InputError } from "../../support/errors.js";
import { memoized } from "../../support/memo.js";
import { benchName, type BenchNames, benchNames } from "../bench/names.js";
import type { Warn } from "../net-names.js";
import { OUTPUT_SUFFIX } from "./read.js";

/** A site in the .bench file. `buffer` tells what the sink stands for, if the original has no such gate. */
interface SavedSite {
  readonly net: string;
  readonly sink?: string;
  readonly buffer?: "pin" | "output";
  readonly place?: number;
}

function savedSite(netlist: Netlist, { nets, outputs, pinBuffers }: BenchNames, fault: StuckFault): SavedSite {
  const site = siteOf(netlist, fault);
  const net = nets[site.net];
  if (site.at === "stem") return { net };
  if (site.at === "output") {
    const output = outputs[site.output];
    if (output === net) return { net, sink: net + OUTPUT_SUFFIX };
    // Beside the net's other buffers, only its place tells this one.
    const place = outputBuffers(netlist, site.net, undefined).length > 0 ? site.output + 1 : undefined;
    return { net, sink: output, buffer: "output", place };
  }
  const buffer = pinBuffers.get(site.sink)?.[site.pin - netlist.faninStart[site.sink]];
  return buffer === undefined ? { net, sink: nets[site.sink] } : { net, sink: buffer, buffer: "pin" };
}

function literalSite({ net, sink, output }: StuckFault): SavedSite {
  const stem = benchName(net);
  return { net: stem, sink: sink === undefined ? output && stem + OUTPUT_SUFFIX : benchName(sink) };
}

/** One stuck-at fault a line, in HOPE's form, and named as in the .bench file of `netlist` or of the faults' own. */
export function writeFaults(faults: readonly Fault[], warn: Warn, netlist?: Netlist): string {
  const namesOf = memoized((own: Netlist) => benchNames(own, () => undefined));
  let assumesPlainGates = false;
  const lines = faults.map((fault) => {
    if (fault.kind !== "stuck")
      throw new InputError(`a .flt file holds only stuck-at faults, not ${faultText(fault)}`, {
        hint: "save other faults as .csv or .json",
      });
    const own = netlist ?? netlistOf(fault);
    const { net, sink, buffer, place } = own ? savedSite(own, namesOf(own), fault) : literalSite(fault);
    assumesPlainGates ||= !own && sink !== undefined;
    const remarks = [fault.pin ?? place, buffer].map((remark) => (remark === undefined ? "" : `[${remark}]`));
    return `${net}${sink === undefined ? "" : `->${sink}`} /${fault.value}${remarks.join("")}\n`;
  });
  if (assumesPlainGates)
    warn(
      "the circuit of these faults is not known, so HOPE finds their branches only if its .bench file splits no gate " +
        "and renames no output; name it with circuit = C",
    );
  return lines.join("");
}
