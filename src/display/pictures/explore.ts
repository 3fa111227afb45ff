// What-if by pointing. Clicks only ever change the options of `show`, so a command gives the same picture.
import { branchText, type Fault, type StuckFault } from "../../circuit/fault.js";
import { netNamed } from "../../circuit/netlist.js";
import { startState, startText } from "../../circuit/start.js";
import { notInjected, signalsOf } from "../../explain/signals.js";
import type { Scene } from "../view.js";
import type { Picture } from "./picture.js";
import { sceneOf, type ShowOptions } from "./show.js";
import type { Click, Site } from "./targets.js";

const toggled = (bits: string, at: number): string =>
  bits.slice(0, at) + (bits[at] === "1" ? "0" : "1") + bits.slice(at + 1);

/** A site is first stuck against its value, then at the other value, and then free. */
function withNextFault(scene: Scene, site: Site, stuckOnce: Set<string>): Fault[] {
  const { circuit, faults } = scene;
  const name = branchText(site);
  const supposed = notInjected(circuit, faults);
  const here = supposed.find((fault): fault is StuckFault => fault.kind === "stuck" && branchText(fault) === name);
  const others = supposed.filter((fault) => fault !== here);
  if (here) return stuckOnce.delete(name) ? [...others, { ...here, value: here.value === 1 ? 0 : 1 }] : others;
  stuckOnce.add(name);
  const now = signalsOf({ ...scene, candidates: [] })?.faulty.nets[netNamed(circuit.netlist, site.net)];
  return [...others, { kind: "stuck", ...site, value: now === "1" ? 0 : 1 }];
}

/** The options of `show` after `clicks` on the schematic that `given` drew of `value`. */
export function optionsAfter(
  value: unknown,
  given: ShowOptions,
  first: Picture,
  clicks: readonly Click[],
): ShowOptions {
  const stuckOnce = new Set<string>();
  const { circuit, pattern = "0".repeat(circuit.inputs.length) } = sceneOf(value, given);
  const { netlist } = circuit;
  // An excerpt stays where it is, and a state table is not to fall back on its diagram.
  let options: ShowOptions = {
    ...given,
    ...(circuit.table && { kind: "schematic" }),
    ...(first.centre && { around: first.centre }),
    pattern,
  };
  for (const click of clicks) {
    const scene = sceneOf(value, options);
    if ("stick" in click) {
      const faults = withNextFault(scene, click.stick, stuckOnce);
      // With no fault of its own, the picture goes back to those that were injected, if any.
      const asBefore = faults.length === 0 && sceneOf(value, given).faults === undefined;
      options = { ...options, faults: asBefore ? undefined : faults };
      continue;
    }
    const net = netNamed(netlist, click.toggle);
    if (net < netlist.inputCount) options = { ...options, pattern: toggled(scene.pattern as string, net) };
    else {
      const bits = toggled(startState(circuit, scene.state), net - netlist.inputCount);
      options = { ...options, state: startText(circuit, bits) };
    }
  }
  return options;
}
