import { FLAGGED, MASKED, SILENT, UNKNOWN, type Witness } from "./verdicts.js";

/** What is known so far of each set of bits. Witnesses are written out only when asked for. */
export class UpsetList {
  readonly classes: Uint8Array;
  private readonly witnesses: Map<number, { cycles: number; write: () => Witness }> = new Map();

  constructor(readonly sets: readonly (readonly number[])[]) {
    this.classes = new Uint8Array(sets.length);
  }

  get unsettled(): number[] {
    return [...this.sets.keys()].filter((set) => this.isOpen(set));
  }

  isOpen(set: number): boolean {
    return this.classes[set] === UNKNOWN;
  }

  /** Whether some sequence shows the upset, if only by an alarm. */
  isShown(set: number): boolean {
    return this.witnesses.has(set);
  }

  witness(set: number): Witness {
    return this.witnesses.get(set)?.write() as Witness;
  }

  /** Keeps the shortest. */
  sawSilent(set: number, cycles: number, write: () => Witness): void {
    if (this.classes[set] !== SILENT || cycles < (this.witnesses.get(set)?.cycles ?? Infinity))
      this.witnesses.set(set, { cycles, write });
    this.classes[set] = SILENT;
  }

  sawAlarm(set: number, cycles: number, write: () => Witness): void {
    if (!this.isShown(set)) this.witnesses.set(set, { cycles, write });
  }

  /** It is proved never to be silent, and to raise an alarm only if one was seen. */
  provedHarmless(set: number): void {
    this.classes[set] = this.isShown(set) ? FLAGGED : MASKED;
  }
}
