// The way back from the text of a fault, as tables hold it.
import { type Fault, faultText, isFault } from "../../circuit/fault.js";

const QUOTED = String.raw`"(?:\\.|[^"\\])*"`;
const name = (field: string): string => String.raw`(?<${field}>\w+|${QUOTED})`;
const bits = (field: string): string => `(?<${field}>[-01x]+|"")`;
const BRANCH = String.raw`${name("net")}(?:->(?:(?<output>output)|${name("sink")})(?::(?<pin>[1-9]\d*))?)?`;
const CYCLE = String.raw`at (?<cycle>[1-9]\d*)`;

const FORMS: ReadonlyMap<string, RegExp> = new Map(
  Object.entries({
    flip: String.raw`${name("macro")}\[(?<row>[01]*)\]`,
    rewire: `${BRANCH} to ${name("to")}`,
    stuck: `${BRANCH} at (?<value>[01])`,
    bridge: `${name("net")} (?<mode>\\w+) ${name("other")}`,
    upset: `${name("flipflop")} ${CYCLE}`,
    glitch: `${name("net")} ${CYCLE}`,
    transition: `${name("state")} on ${bits("input")} (?:to ${name("to")}|gives ${bits("gives")})`,
    powerup: `${name("flipflop")} to (?<value>[01x])`,
  }).map(([kind, form]) => [kind, new RegExp(`^${kind} ${form}$`)]),
);

function partOf(kind: string, field: string, text: string): unknown {
  if (field === "output") return true;
  if (field === "pin" || field === "cycle" || (field === "value" && kind === "stuck")) return Number(text);
  try {
    return text.startsWith('"') ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}

function parseFault(text: string): Fault | undefined {
  const kind = text.slice(0, text.indexOf(" "));
  const groups = FORMS.get(kind)?.exec(text)?.groups;
  if (!groups) return undefined;
  const parts = Object.entries(groups).filter(([, part]) => part !== undefined);
  const fault = { kind, ...Object.fromEntries(parts.map(([field, part]) => [field, partOf(kind, field, part)])) };
  return isFault(fault) && faultText(fault) === text ? (fault as Fault) : undefined;
}

/** The fault, or the list of faults, that prints exactly as `text`. Since a fault equals its text, nothing is lost. */
export function parseFaults(text: string): Fault | Fault[] | undefined {
  if (!/^\[.+\]$/.test(text)) return parseFault(text);
  const items = text.slice(1, -1).match(new RegExp(`(?:${QUOTED}|[^,"])+`, "g")) ?? [];
  const faults = items.flatMap((item) => parseFault(item.trim()) ?? []);
  return `[${faults.map(faultText).join(", ")}]` === text ? faults : undefined;
}
