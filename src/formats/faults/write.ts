import { type Fault, faultText } from "../../circuit/fault.js";
import { InputError } from "../../support/errors.js";
import { listed } from "../../support/words.js";
import { nameEscaper } from "../names.js";
import type { Warn } from "../net-names.js";
import { OUTPUT_SUFFIX } from "./read.js";

/** As in a .bench file, so that the two fit together, and then what this format gives a meaning to. */
const faultName = nameEscaper(/[\s#=,()]|\\$|-(?=>)|^[*/]/);
const READ_BY_HOPE = /^[\w[\]]+$/;

/** One stuck-at fault a line, in HOPE's form. */
export function writeFaults(faults: readonly Fault[], warn: Warn): string {
  const odd = new Set<string>();
  const spelled = (name: string): string => {
    const text = faultName(name);
    if (!READ_BY_HOPE.test(text)) odd.add(name);
    return text;
  };
  const lines = faults.map((fault) => {
    if (fault.kind !== "stuck")
      throw new InputError(`a .flt file holds only stuck-at faults, not ${faultText(fault)}`, {
        hint: "save other faults as .csv or .json",
      });
    const net = spelled(fault.net);
    let sink = fault.sink === undefined ? undefined : spelled(fault.sink);
    // A gate that happens to have the name of the output.
    if (sink === net + OUTPUT_SUFFIX) sink = `${net}__u5f__PO`;
    if (fault.output) sink ??= net + OUTPUT_SUFFIX;
    return `${net}${sink === undefined ? "" : `->${sink}`} /${fault.value}${fault.pin === undefined ? "" : `[${fault.pin}]`}\n`;
  });
  if (odd.size > 0)
    warn(`HOPE takes only letters, digits, _ and brackets in a fault list, so not ${listed([...odd], "or", 3)}`);
  return lines.join("");
}
