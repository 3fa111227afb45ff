// The nets at which one error could lie.
import { isTie } from "../../circuit/netlist.js";
import type { Steps } from "../../support/steps.js";
import type { Effects } from "./effects.js";
import { BLOCK_WORDS, evaluate } from "./gate.js";
import { bitOf, filled, type Mask, not, or, same, xor } from "../../simulate/masks.js";
import type { Trial } from "./trial.js";

const LANES = 32 * BLOCK_WORDS;
/** Up to this many nets are tested on all patterns straight away. */
const FEW_NETS = 64;
/** Sifting ends after this many patterns in a row that each clear under a tenth of the nets. */
const MOST_IDLE_PATTERNS = 4;

/** The nets that reach every wrong output. */
export function commonCone({
  wiring,
  wrongOutputs,
  model,
}: Pick<Trial, "wiring" | "wrongOutputs" | "model">): number[] {
  let nets = model.names.map((_, net) => net);
  for (const output of wrongOutputs) {
    if (nets.length === 0) break;
    const inCone = wiring.coneOf([wiring.outputs[output]]);
    nets = nets.filter((net) => inCone[net] === 1);
  }
  return nets.filter((net) => !isTie(model, net));
}

/** Those of `nets` whose complement explains one pattern. Here a bit of a mask stands for a net, so one pass tests all. */
function explaining(trial: Trial, pattern: number, nets: readonly number[]): number[] {
  const { wiring, sample, gates } = trial;
  const zeros: Mask = filled(BLOCK_WORDS, 0);
  const constants = [zeros, not(zeros)];
  const values = trial.values.map((value) => constants[bitOf(value, pattern)]);
  const lanes = new Map(nets.map((net, lane) => [net, lane]));
  const stale = wiring.position.slice().fill(0);
  for (const net of wiring.order) {
    const lane = lanes.get(net);
    if (stale[net] === 0 && lane === undefined) continue;
    let value = stale[net] === 0 ? values[net] : evaluate(gates[net], wiring.drivers[net], values, zeros);
    if (lane !== undefined) value = value.with(lane >>> 5, value[lane >>> 5] ^ (1 << lane));
    if (same(value, values[net])) continue;
    values[net] = value;
    for (const reader of wiring.readers[net]) stale[reader] = 1;
  }
  let wrong = zeros;
  wiring.outputs.forEach((net, output) => {
    if (bitOf(sample.known[output], pattern))
      wrong = or(wrong, xor(values[net], constants[bitOf(sample.expected[output], pattern)]));
  });
  return nets.filter((_, lane) => !bitOf(wrong, lane));
}

/** Most nets of a large circuit are cleared by a few failing patterns, far more cheaply than by their effects. */
function* sift(trial: Trial, nets: readonly number[]): Steps<readonly number[]> {
  const patterns = 32 * trial.failing.length;
  for (
    let pattern = 0, idle = 0;
    pattern < patterns && nets.length > FEW_NETS && idle < MOST_IDLE_PATTERNS;
    pattern++
  ) {
    if (!bitOf(trial.failing, pattern)) continue;
    const kept: number[] = [];
    for (let done = 0; done < nets.length; done += LANES) {
      kept.push(...explaining(trial, pattern, nets.slice(done, done + LANES)));
      yield { task: "sifting suspects", done, total: nets.length };
    }
    idle = kept.length > 0.9 * nets.length ? idle + 1 : 0;
    nets = kept;
  }
  return nets;
}

/** Those of `nets` whose complement explains every failing pattern. */
export function* suspectsAmong(effects: Effects, nets: readonly number[]): Steps<number[]> {
  const { trial } = effects;
  const likely = yield* sift(trial, nets);
  const suspects: number[] = [];
  for (let done = 0; done < likely.length; done++) {
    if (same(effects.ofNet(likely[done]).cures, trial.failing)) suspects.push(likely[done]);
    if (done % 16 === 15) yield { task: "testing suspects", done, total: likely.length };
  }
  return suspects;
}
