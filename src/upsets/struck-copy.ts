import { type Aig, imageOf } from "../solve/aig.js";
import { evaluateEdges, type FlatMachine, type Frame, mapFrame } from "../statespace/reachable/flat-machine.js";

/** One cycle of the good machine in a graph. A struck copy of it costs only the gates that differ. */
export class GoodCycle {
  readonly frame: Frame;
  private readonly images: Int32Array;

  constructor(
    private readonly machine: FlatMachine,
    private readonly aig: Aig,
    readonly inputs: readonly number[],
    readonly state: readonly number[],
  ) {
    const images = (this.images = new Int32Array(machine.aig.size));
    machine.inputs.forEach((node, i) => (images[node] = inputs[i]));
    machine.state.forEach((node, i) => (images[node] = state[i]));
    evaluateEdges(machine.aig, machine.gates, images, aig);
    this.frame = mapFrame(machine, (literal) => imageOf(images, literal));
  }

  /** The same cycle from another state. With `gates`, only what they compute is of use. */
  from(state: readonly number[], gates: Int32Array = this.machine.gates): Frame {
    const { machine, aig, images: good } = this;
    const [{ left, right }, images] = [machine.aig, good.slice()];
    machine.state.forEach((node, i) => (images[node] = state[i]));
    for (const node of gates) {
      const a = left[node] >> 1;
      const b = right[node] >> 1;
      if (images[a] !== good[a] || images[b] !== good[b]) images[node] = aig.copyGate(machine.aig, node, images);
    }
    return mapFrame(machine, (literal) => imageOf(images, literal));
  }
}
