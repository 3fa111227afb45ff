import type { Circuit } from "../circuit/circuit.js";

// Kept beside the circuits, not in them: no analysis may look at it, and no derived circuit may inherit it.
const originals = new WeakMap<Circuit, Circuit>();

/** The circuit as it was before any `inject`, so that a picture can show good and faulty values together. */
export function originalOf(circuit: Circuit): Circuit {
  return originals.get(circuit) ?? circuit;
}

export function rememberOriginal(faulty: Circuit, parent: Circuit): void {
  originals.set(faulty, originalOf(parent));
}
