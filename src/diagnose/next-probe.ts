import { isTie } from "../circuit/netlist.js";
import { canBeProbed } from "../circuit/sealed.js";
import { pickVectors } from "../circuit/vector-lists.js";
import { withProbes } from "../circuit/wires.js";
import { setBits } from "../simulate/trace.js";
import { groupedBy } from "../support/multimap.js";
import type { Steps } from "../support/steps.js";
import { pairsWithin } from "./dictionary/partition.js";
import { experimentOn } from "./experiment.js";
import { type Candidates, evenSample } from "./next-patterns.js";
import type { Observation } from "./observation.js";
import { forEachSyndrome } from "./syndromes.js";

export interface NextProbe {
  readonly net: string;
  /** How many different waveforms the candidates give it. */
  readonly outcomes: number;
}

const [SOME_PATTERNS, CYCLES_AFTER_FAILURE] = [64, 32];

/** Some failing patterns and some others; of a sequential run, all up to a little after its first failure. */
function tellingPatterns({ model, inputs, failing, firstFailing }: Observation): number[] {
  const first = (count: number): number[] => [...Array(Math.min(inputs.count, count)).keys()];
  if (model.flipflops.length > 0) return first(firstFailing + CYCLES_AFTER_FAILURE);
  return [...new Set([...setBits(failing).slice(0, SOME_PATTERNS), ...first(SOME_PATTERNS)])];
}

/** The net that best splits the candidates if it is probed while the same patterns are applied again. */
export function* nextProbe(observation: Observation, candidates: Candidates): Steps<NextProbe | undefined> {
  const { model, inputs, start } = observation;
  const { netlist, outputs } = model;
  if (candidates.length < 2 || candidates.flat().some(({ kind }) => kind === "transition")) return undefined;
  const ports = new Set(outputs);
  const nets = [...netlist.names.keys()].filter(
    (net) => canBeProbed(model, net) && !isTie(netlist, net) && !ports.has(netlist.names[net]),
  );
  const [probed, compared] = [withProbes(model, nets), evenSample(candidates)];
  const experiment = yield* experimentOn(probed, pickVectors(inputs, tellingPatterns(observation)), start);
  /** By output and candidate: a hash of where it is wrong. A collision can only hide a split. */
  const waveforms: Int32Array[] = [];
  yield* forEachSyndrome(experiment, compared, (place, syndrome) => {
    for (let at = 0; at < syndrome.length; at += 2) {
      const hashes = (waveforms[syndrome[at] % probed.outputs.length] ??= new Int32Array(compared.length));
      hashes[place] = Math.imul(hashes[place] + syndrome[at] + 1, 0x9e3779b1) ^ syndrome[at + 1];
    }
  });
  let [best, fewest]: [NextProbe | undefined, number] = [undefined, pairsWithin([compared])];
  nets.forEach((net, probe) => {
    const groups = groupedBy(waveforms[outputs.length + probe] ?? [], (hash) => hash);
    if (groups.length < 2 || pairsWithin(groups) >= fewest) return;
    [best, fewest] = [{ net: netlist.names[net], outcomes: groups.length }, pairsWithin(groups)];
  });
  return best;
}
