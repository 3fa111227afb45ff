const FIRST_SLOTS = 16;

/** FNV-1a, with the high bits folded in, since only the low ones choose a slot. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  return hash ^ (hash >>> 15);
}

/**
 * Finds the place of a name in a list that only grows. With a million names a Map spends most of a reader's time on
 * cache misses; here a slot holds the hash beside the place, so that a search looks at one name at most.
 */
export class NameTable {
  /** Pairs of a hash and a place plus one, by open addressing. At most half are in use. */
  private slots: Int32Array = new Int32Array(2 * FIRST_SLOTS);
  private count: number = 0;

  constructor(private readonly names: string[]) {}

  find(name: string): number | undefined {
    const entry = this.slots[this.slotOf(name, hashOf(name)) + 1];
    return entry === 0 ? undefined : entry - 1;
  }

  /** The place of the name, which is added to the list if it is new. */
  intern(name: string): number {
    const hash = hashOf(name);
    const slot = this.slotOf(name, hash);
    if (this.slots[slot + 1] !== 0) return this.slots[slot + 1] - 1;
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.names.push(name);
    if (4 * ++this.count > this.slots.length) this.grow();
    return this.names.length - 1;
  }

  private slotOf(name: string, hash: number): number {
    const { slots, names } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0 && (slots[slot] !== hash || names[slots[slot + 1] - 1] !== name))
      slot = (slot + 2) & mask;
    return slot;
  }

  private grow(): void {
    const [old, slots] = [this.slots, new Int32Array(2 * this.slots.length)];
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
