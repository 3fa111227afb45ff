// Parts that were run on different machines tell by these whether they belong together.
import { partsOf } from "../circuit/fault-models.js";
import { faultText } from "../circuit/fault.js";
import type { Netlist } from "../circuit/netlist.js";
import type { Experiment } from "./engine/job.js";
import type { Selection } from "./strikes.js";

export const ASPECTS = ["circuit", "workload", "observation", "strikes"] as const;
export type Fingerprints = Readonly<Record<(typeof ASPECTS)[number], string>>;

type Data = ArrayLike<number> | string;

/** A hash of 64 bits, against mistakes only. Saved files hold it, so it must never change. */
export function fingerprint(pieces: Iterable<Data>): string {
  let [low, high] = [0x243f6a88, 0x13198a2e];
  const add = (word: number): void => {
    low = Math.imul(low ^ word, 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high + low, 0x85ebca6b);
    high ^= high >>> 13;
  };
  for (const piece of pieces) {
    add(piece.length);
    for (let i = 0; i < piece.length; i++) add(typeof piece === "string" ? piece.charCodeAt(i) : piece[i]);
  }
  return [high, low].map((word) => (word >>> 0).toString(16).padStart(8, "0")).join("");
}

function* logicOf(netlist: Netlist | undefined): Generator<Data> {
  if (!netlist) return;
  yield* [netlist.ops, netlist.faninStart, netlist.fanins, netlist.outputs];
  for (const cover of netlist.covers) if (cover) yield* [[cover.value], cover.cubes.join()];
}

function* strikesOf({ space, count, drawn }: Selection): Generator<Data> {
  yield `${space.kind} ${count}`;
  if (space.kind === "list") for (const entry of space.faults) yield partsOf(entry).map(faultText).join();
  else for (const piece of [...space.sites, space.cycles]) yield piece;
  if (drawn) yield* [drawn, drawn.map((number) => Math.floor(number / 2 ** 32))];
}

/** `whole` is the selection of all parts together. */
export function fingerprintsOf({ circuit, good, outputs, alarms, grace }: Experiment, whole: Selection): Fingerprints {
  return {
    circuit: fingerprint([...logicOf(circuit.netlist), ...logicOf(circuit.open)]),
    workload: fingerprint([[good.patterns.count], good.patterns.ones, good.start]),
    observation: fingerprint([outputs, alarms, [grace]]),
    strikes: fingerprint(strikesOf(whole)),
  };
}
