import type { NetlistEdit } from "../../circuit/fault.js";
import { sliceVectors } from "../../circuit/vector-lists.js";
import { andNot, isEmpty, meet, or, xor } from "../../simulate/masks.js";
import type { Steps } from "../../support/steps.js";
import type { Observation } from "../observation.js";
import { changesOf } from "./changes.js";
import { ConeSimulator } from "./cone-simulator.js";
import { contradictions, Tolerances } from "./tolerance.js";

const BLOCK = 1024;
const FAULTS_IN_A_STEP = 16;

/** Whether the circuit with `fault` in it contradicts no observed output. */
export function fits(tolerances: Tolerances, fault: NetlistEdit): boolean {
  const { simulator } = tolerances;
  const { logic, netlist } = simulator;
  let unexplained = tolerances.failing;
  for (const { at, place, value } of changesOf(logic, netlist, fault, (net) => simulator.value(net))) {
    const good = simulator.value(at === "net" ? place : netlist.outputs[place]);
    const changed = or(xor(value[0], good[0]), xor(value[1], good[1]));
    if (isEmpty(changed)) continue;
    const tolerance = at === "net" ? tolerances.ofNet(place) : tolerances.ofOutput(place);
    if (meet(changed, tolerance.ifUnknown) || meet(changed, contradictions(tolerance, value))) return false;
    unexplained = andNot(unexplained, changed);
  }
  return isEmpty(unexplained);
}

/** Those of `faults` with which a combinational circuit contradicts no observed output. */
export function* consistentEdits<Edit extends NetlistEdit>(
  { circuit, inputs, seen }: Observation,
  faults: readonly Edit[],
): Steps<readonly Edit[]> {
  for (let first = 0; first < inputs.count && faults.length > 0; first += BLOCK) {
    const simulator = new ConeSimulator(circuit.netlist, sliceVectors(inputs, first, first + BLOCK));
    const tolerances = new Tolerances(simulator, sliceVectors(seen, first, first + BLOCK));
    const kept: Edit[] = [];
    for (const [done, fault] of faults.entries()) {
      if (done % FAULTS_IN_A_STEP === 0) yield { task: "testing candidates", done: first, total: inputs.count };
      if (fits(tolerances, fault)) kept.push(fault);
    }
    faults = kept;
  }
  return faults;
}
