// Synthesis spells an XOR in many ways, and makes a net twice to have it in both polarities. A parity check is proved
// only where every XOR is seen as one.
import { Aig, imageOf } from "../solve/aig.js";
import { AigSolver } from "../solve/aig-solver.js";
import { randomWords, simulateWord } from "../solve/words.js";
import { type FlatMachine, gatesBehind, literalsOf, mapFrame } from "../statespace/reachable/flat-machine.js";
import { Random } from "../support/random.js";
import type { Steps } from "../support/steps.js";

const WORDS = 6;
const NEARBY_NODES = 16;
const CANDIDATES_FOR_A_NODE = 3;
const [WINDOW, CONFLICTS] = [40, 30];

/** By node, a hash of its simulated values that ignores their polarity and is linear in them; and that polarity. */
function signaturesOf({ aig, inputs, state }: FlatMachine): { hashes: Int32Array; phases: Uint8Array } {
  const [random, values, sources] = [new Random(), new Int32Array(aig.size), [...inputs, ...state]];
  const [hashes, phases] = [new Int32Array(aig.size), new Uint8Array(aig.size)];
  for (let round = 0; round < WORDS; round++) {
    randomWords(sources.length, round, random).forEach((word, i) => (values[sources[i]] = word));
    simulateWord(aig, values);
    values.forEach((word, node) => {
      if (round === 0) phases[node] = word & 1;
      hashes[node] = ((hashes[node] << 7) | (hashes[node] >>> 25)) ^ word ^ -phases[node];
    });
  }
  return { hashes, phases };
}

/** The same machine, where each gate that equals an earlier one, or the XOR of two near it, is written so. */
export function* withXorsRecovered(machine: FlatMachine): Steps<FlatMachine> {
  const [source, aig] = [machine.aig, new Aig()];
  const [solver, images] = [new AigSolver(aig), new Int32Array(source.size)];
  const [inputs, state] = [machine.inputs, machine.state].map((nodes) =>
    nodes.map((node) => (images[node] = aig.input()) >> 1),
  );
  const { hashes, phases } = signaturesOf(machine);
  const firstWith = new Map<number, number>();
  /** Pairs of nodes whose XOR this one seems to be. Node 0 is the constant. */
  const candidatesFor = (node: number): [number, number][] => {
    const twin = firstWith.get(hashes[node]);
    const near = new Set([node]);
    for (const each of near)
      if (near.size < NEARBY_NODES && source.isGate(each))
        near.add(source.left[each] >> 1).add(source.right[each] >> 1);
    const others = source.isXor(node) ? [] : [...near].slice(3).filter((other) => hashes[other] !== 0);
    const pairs = others.flatMap((a, i) =>
      others.slice(0, i).flatMap((b): [number, number][] => ((hashes[a] ^ hashes[b]) === hashes[node] ? [[a, b]] : [])),
    );
    return twin === undefined ? pairs : [[twin, 0], ...pairs];
  };
  for (const node of machine.gates) {
    const own = (images[node] = aig.copyGate(source, node, images));
    if (hashes[node] === 0) continue;
    for (const [a, b] of candidatesFor(node).slice(0, CANDIDATES_FOR_A_NODE)) {
      const other = aig.xor(images[a], images[b]) ^ phases[a] ^ phases[b] ^ phases[node];
      if (other !== own && !(yield* solver.refutesNearby([aig.xor(own, other)], WINDOW, CONFLICTS))) continue;
      images[node] = other;
      break;
    }
    if (!firstWith.has(hashes[node])) firstWith.set(hashes[node], node);
    if (node % 1024 === 0) yield;
  }
  const frame = mapFrame(machine, (literal) => imageOf(images, literal));
  return { ...frame, aig, inputs, state, gates: gatesBehind(aig, literalsOf(frame)) };
}
