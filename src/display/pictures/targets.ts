// The places of a schematic that can be clicked.
import { branchText, type StuckFault } from "../../circuit/fault.js";
import { faninsOf, isTie, type Netlist, sourceCount } from "../../circuit/netlist.js";
import { formulaOf } from "../../explain/gate-functions.js";

export type Site = Omit<StuckFault, "kind" | "value">;

/** `toggle` names an input or a flip-flop. */
export type Click = { readonly toggle: string } | { readonly stick: Site };

export interface Target {
  /** SVG path data, from the point `at`. */
  readonly path: string;
  readonly at: readonly [x: number, y: number];
  /** Whether the path is a line, and no outline. */
  readonly wire?: true;
  readonly title: string;
  readonly click: Click;
  readonly shiftClick?: Click;
}

/** Where `net` arrives: `index` is one of `fanins` or of `outputs`. */
export interface Branch {
  readonly net: number;
  readonly place: "pins" | "outputs";
  readonly index: number;
}

function siteOf(netlist: Netlist, { net, place, index }: Branch): Site {
  const { names, faninStart, outputs } = netlist;
  const numbered = (drivers: Int32Array, position: number): { pin?: number } =>
    drivers.indexOf(net) === drivers.lastIndexOf(net) ? {} : { pin: position + 1 };
  if (place === "outputs") return { net: names[net], output: true, ...numbered(outputs, index) };
  const sink = faninStart.findIndex((start) => start > index) - 1;
  return { net: names[net], sink: names[sink], ...numbered(faninsOf(netlist, sink), index - faninStart[sink]) };
}

export function wireTarget(netlist: Netlist, branch: Branch, path: string): Target | undefined {
  if (isTie(netlist, branch.net)) return undefined;
  const site = siteOf(netlist, branch);
  const [click, shiftClick] = [{ stick: { net: site.net } }, { stick: site }];
  return { path, at: [0, 0], wire: true, title: branchText(site), click, shiftClick };
}

export function partTarget(
  netlist: Netlist,
  net: number,
  { x, y }: { readonly x: number; readonly y: number },
  { width, height }: { readonly width: number; readonly height: number },
): Target | undefined {
  if (isTie(netlist, net)) return undefined;
  const [name, [across, down]] = [netlist.names[net], [width, height].map(Math.round)];
  const box = { path: `M0,0h${across}v${down}H0Z`, at: [x - width / 2, y - height / 2] as const };
  const stick = { stick: { net: name } };
  if (net < sourceCount(netlist)) return { ...box, title: name, click: { toggle: name }, shiftClick: stick };
  return { ...box, title: `${name} = ${formulaOf(netlist, net)}`.slice(0, 240), click: stick };
}
