import { wordLogic } from "../circuit/lower.js";
import { wordOf } from "../solve/words.js";
import { evaluateWords, type FlatMachine, gatesBehind, literalsOf } from "../statespace/reachable/flat-machine.js";
import { alarmOf, FLAGGED, MASKED } from "./verdicts.js";

/**
 * Settles, 32 at a time, the upsets whose fate is sealed before any input matters. Part of the logic depends on the
 * register alone. If an upset changes nothing at the edge of that part it is masked, and if it raises a flag that lies
 * within it, it is flagged. For a correcting code, that is every upset that the code promises to handle.
 */
export class Prefilter {
  private readonly edge: readonly number[];
  private readonly gates: Int32Array;
  /** The flags that depend on no input, and their gates. */
  private readonly flags: readonly number[];
  private readonly flagGates: Int32Array;
  private readonly words: Int32Array;

  constructor(private readonly machine: FlatMachine) {
    const { aig, inputs, gates, flags } = machine;
    const seesInput = new Uint8Array(aig.size);
    for (const node of inputs) seesInput[node] = 1;
    const read = new Set(literalsOf(machine).map((literal) => literal >> 1));
    for (const node of gates) {
      const [a, b] = [aig.left[node] >> 1, aig.right[node] >> 1];
      seesInput[node] = seesInput[a] | seesInput[b];
      if (seesInput[node]) read.add(a).add(b);
    }
    this.edge = [...read].filter((node) => !seesInput[node]);
    this.gates = gates.filter((node) => !seesInput[node]);
    this.flags = flags.filter((flag) => !seesInput[flag >> 1]);
    this.flagGates = gatesBehind(aig, this.flags);
    this.words = new Int32Array(aig.size);
  }

  /** Writes into `classes`, by set, what it can tell for the state `bits`. */
  classify(bits: string, sets: readonly (readonly number[])[], classes: Uint8Array): void {
    const { machine, words, edge, flagGates } = this;
    const { aig, state } = machine;
    const raised = (): number[] => this.flags.map((flag) => wordOf(words, flag));
    state.forEach((node, bit) => (words[node] = -Number(bits[bit])));
    evaluateWords(aig, this.gates, words);
    const [good, goodFlags] = [edge.map((node) => words[node]), raised()];
    for (let first = 0; first < sets.length; first += 32) {
      const lanes = Math.min(32, sets.length - first);
      const strike = (): void => {
        for (let lane = 0; lane < lanes; lane++) for (const bit of sets[first + lane]) words[state[bit]] ^= 1 << lane;
      };
      strike();
      evaluateWords(aig, flagGates, words);
      const alarm = alarmOf(wordLogic, goodFlags, raised());
      let changed = -1;
      if (alarm !== -1) {
        evaluateWords(aig, this.gates, words);
        changed = edge.reduce((differs, node, i) => differs | (words[node] ^ good[i]), 0);
      }
      strike();
      for (let lane = 0; lane < lanes; lane++) {
        if ((alarm >>> lane) & 1) classes[first + lane] = FLAGGED;
        else if (!((changed >>> lane) & 1)) classes[first + lane] = MASKED;
      }
    }
  }
}
