/** Complements one row of a macro's truth table. The leftmost bit of `row` is the macro's first input. */
export interface FlipFault {
  readonly kind: "flip";
  readonly macro: string;
  readonly row: string;
}

/** The branch of `net` into `sink`, or to a primary output, is driven by `to`. It is named as a stuck branch is. */
export interface RewireFault {
  readonly kind: "rewire";
  readonly net: string;
  readonly sink?: string;
  readonly output?: true;
  readonly pin?: number;
  readonly to: string;
}

/** The stem `net`, its branch into the gate or flip-flop `sink`, or (`output`) its branch to a primary output. */
export interface StuckFault {
  readonly kind: "stuck";
  readonly net: string;
  readonly sink?: string;
  readonly output?: true;
  /** From 1: the pin of `sink`, or the place among the outputs, where `net` goes there twice. */
  readonly pin?: number;
  readonly value: 0 | 1;
}

/** Complements a flip-flop once, at the start of `cycle` (from 1). */
export interface UpsetFault {
  readonly kind: "upset";
  readonly flipflop: string;
  readonly cycle: number;
}

/** Complements a net for the whole of one `cycle` (from 1). */
export interface GlitchFault {
  readonly kind: "glitch";
  readonly net: string;
  readonly cycle: number;
}

export const BRIDGE_MODES = ["and", "or", "over"] as const;

/** A short between two nets. Both carry their AND, their OR, or (`over`) the value of `net`. */
export interface BridgeFault {
  readonly kind: "bridge";
  readonly net: string;
  readonly mode: (typeof BRIDGE_MODES)[number];
  readonly other: string;
}

/** In `state` on `input` (a cube) a state table goes `to` a wrong state, or `gives` a wrong output. Exactly one is set. */
export interface TransitionFault {
  readonly kind: "transition";
  readonly state: string;
  readonly input: string;
  readonly to?: string;
  readonly gives?: string;
}

export interface PowerupFault {
  readonly kind: "powerup";
  readonly flipflop: string;
  readonly value: "0" | "1" | "x";
}

/** A lasting change to the gates or wires. */
export type NetlistEdit = FlipFault | RewireFault | StuckFault | BridgeFault;

/** Acts in one cycle, and so is not built into a netlist. */
export type TransientFault = UpsetFault | GlitchFault;

export type Fault = NetlistEdit | TransientFault | TransitionFault | PowerupFault;

export function isNetlistEdit(fault: Fault): fault is NetlistEdit {
  return fault.kind === "flip" || fault.kind === "rewire" || fault.kind === "stuck" || fault.kind === "bridge";
}

export function isTransient(fault: Fault): fault is TransientFault {
  return fault.kind === "upset" || fault.kind === "glitch";
}

/** Whether the fault leaves a flip-flop with no value at power-up. */
export function losesValue(fault: Fault): boolean {
  return fault.kind === "powerup" && fault.value === "x";
}

export const RANDOM_FAULT_KINDS = ["flip", "rewire", "stuck", "upset", "transition", "bridge", "glitch"] as const;

/** A fault that is drawn when it is injected. */
export interface RandomFault {
  readonly kind: "random";
  readonly of: (typeof RANDOM_FAULT_KINDS)[number];
}

/** Faults are plain records, known by their shape. */
export function isFault(value: unknown): value is Fault | RandomFault {
  if (typeof value !== "object" || value === null || !("kind" in value)) return false;
  const fields = value as Record<string, unknown>;
  const texts = (...keys: string[]): boolean => keys.every((key) => typeof fields[key] === "string");
  const pinIsSound = fields.pin === undefined || Number.isInteger(fields.pin);
  switch (fields.kind) {
    case "flip":
      return texts("macro", "row");
    case "rewire":
      return texts("net", "to") && texts("sink") !== (fields.output === true) && pinIsSound;
    case "stuck":
      return (
        texts("net") &&
        (fields.sink === undefined || texts("sink")) &&
        (fields.value === 0 || fields.value === 1) &&
        pinIsSound
      );
    case "upset":
      return texts("flipflop") && typeof fields.cycle === "number";
    case "glitch":
      return texts("net") && typeof fields.cycle === "number";
    case "bridge":
      return texts("net", "other") && BRIDGE_MODES.includes(fields.mode as BridgeFault["mode"]);
    case "transition":
      return texts("state", "input") && texts("to") !== texts("gives");
    case "powerup":
      return texts("flipflop") && ["0", "1", "x"].includes(fields.value as string);
    case "random":
      return RANDOM_FAULT_KINDS.includes(fields.of as RandomFault["of"]);
    default:
      return false;
  }
}

/** A net or state as a script writes it: bare if it is a word or a number, else quoted. */
export function nameText(name: string): string {
  return /^(?:[A-Za-z_]\w*|\d+)$/.test(name) ? name : JSON.stringify(name);
}

/** A stem or a branch as a fault names it: `G8`, `G8->G15:2`, `G17->output`. */
export function branchText({ net, sink, pin, output }: Pick<StuckFault, "net" | "sink" | "pin" | "output">): string {
  const end = sink === undefined ? (output ? "output" : undefined) : sink === "output" ? '"output"' : nameText(sink);
  return nameText(net) + (end === undefined ? "" : `->${end}${pin === undefined ? "" : `:${pin}`}`);
}

/** The fault exactly as it is typed in a script. */
export function faultText(fault: Fault | RandomFault): string {
  switch (fault.kind) {
    case "flip":
      return `flip ${nameText(fault.macro)}[${fault.row}]`;
    case "rewire":
      return `rewire ${branchText(fault)} to ${nameText(fault.to)}`;
    case "stuck":
      return `stuck ${branchText(fault)} at ${fault.value}`;
    case "upset":
      return `upset ${nameText(fault.flipflop)} at ${fault.cycle}`;
    case "glitch":
      return `glitch ${nameText(fault.net)} at ${fault.cycle}`;
    case "bridge":
      return `bridge ${nameText(fault.net)} ${fault.mode} ${nameText(fault.other)}`;
    case "transition": {
      const effect = fault.to === undefined ? `gives ${fault.gives || '""'}` : `to ${nameText(fault.to)}`;
      return `transition ${nameText(fault.state)} on ${fault.input || '""'} ${effect}`;
    }
    case "powerup":
      return `powerup ${nameText(fault.flipflop)} to ${fault.value}`;
    case "random":
      return `random ${fault.of}`;
  }
}
