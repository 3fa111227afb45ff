// Of all pairs of nets, the bridges that could explain an observation. In any one pattern a bridge changes one net at
// most, so the first failing pattern must be explained by one of its ends alone.
import { bridgeOf } from "../../circuit/bridge.js";
import { BRIDGE_MODES, type BridgeFault } from "../../circuit/fault.js";
import { faninCone, fanoutCone, isTie, type Netlist } from "../../circuit/netlist.js";
import { pickVectors } from "../../circuit/vector-lists.js";
import { bitOf, type Mask } from "../../simulate/masks.js";
import { setBits } from "../../simulate/trace.js";
import type { Steps } from "../../support/steps.js";
import type { Observation } from "../observation.js";
import { ConeSimulator } from "./cone-simulator.js";
import { fits } from "./consistent.js";
import type { Rails } from "./rails.js";
import { type Tolerance, Tolerances } from "./tolerance.js";

const [SAMPLE_FAILING, SAMPLE] = [64, 256];

type Mode = BridgeFault["mode"];

/** The bridges by which one of the first `nets` nets can change `victim` without closing a loop. */
export function* bridgesOnto(netlist: Netlist, victim: number, nets: number): Generator<[other: number, mode: Mode]> {
  const [after, before] = [fanoutCone(netlist, victim), faninCone(netlist, [victim])];
  for (let other = 0; other < nets; other++) {
    if (after[other] || isTie(netlist, other)) continue;
    for (const mode of BRIDGE_MODES) if (mode === "over" || !before[other]) yield [other, mode];
  }
}

/** A test of the victim's side alone, which makes no object: it must change in pattern 0, and never for the worse. */
function mayFit(
  victim: Rails,
  other: Rails,
  mode: Mode,
  { ifZero, ifOne, ifUnknown }: Tolerance,
  failing: Mask,
): boolean {
  for (let word = 0; word < failing.length; word++) {
    let ones = other[0][word];
    let zeros = other[1][word];
    if (mode !== "over") {
      ones = mode === "and" ? ones & victim[0][word] : ones | victim[0][word];
      zeros = mode === "and" ? zeros | victim[1][word] : zeros & victim[1][word];
    }
    const changed = (ones ^ victim[0][word]) | (zeros ^ victim[1][word]);
    const otherChanged = mode === "over" ? 0 : (ones ^ other[0][word]) | (zeros ^ other[1][word]);
    const wrong = ifUnknown[word] | (ones & ifOne[word]) | (zeros & ifZero[word]);
    if ((word === 0 && !(changed & 1)) || changed & wrong || failing[word] & ~changed & ~otherChanged) return false;
  }
  return true;
}

/** Gives `visit` the bridges among the first `nets` nets that fit a sample of the patterns, until it gives true. */
export function* likelyBridges(
  { circuit: { netlist }, inputs, seen, failing }: Observation,
  nets: number,
  visit: (bridges: BridgeFault[]) => Steps<boolean>,
): Steps<void> {
  const chosen = new Set(setBits(failing).slice(0, SAMPLE_FAILING));
  for (let pattern = 0; pattern < inputs.count && chosen.size < SAMPLE; pattern++) chosen.add(pattern);
  const simulator = new ConeSimulator(netlist, pickVectors(inputs, [...chosen]));
  const tolerances = new Tolerances(simulator, pickVectors(seen, [...chosen]));
  const values = netlist.names.map((_, net) => simulator.value(net));
  const [output] = [...tolerances.wrong].find(([, wrong]) => bitOf(wrong, 0)) as [number, Mask];
  const inCone = faninCone(netlist, [netlist.outputs[output]]);
  for (let victim = 0; victim < nets; victim++) {
    if (!inCone[victim] || isTie(netlist, victim)) continue;
    const progress = { task: "trying bridges", done: victim, total: nets };
    yield progress;
    if (bitOf(tolerances.ofNet(victim).ifUnknown, 0)) continue;
    // The copy has plain fields in place of getters.
    const tolerance = { ...tolerances.ofNet(victim) };
    const found: BridgeFault[] = [];
    for (const [other, mode] of bridgesOnto(netlist, victim, nets)) {
      if (!mayFit(values[victim], values[other], mode, tolerance, tolerances.failing)) continue;
      const bridge = bridgeOf(netlist, other, mode, victim);
      if (fits(tolerances, bridge)) found.push(bridge);
      yield progress;
    }
    if (found.length > 0 && (yield* visit(found))) return;
  }
}
