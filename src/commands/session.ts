import { type Circuit, isCircuit } from "../circuit/circuit.js";
import { sha256 } from "../host/digest.js";
import type { ComputedField, Vocabulary } from "../language/runtime.js";
import { Session, type SessionOptions } from "../language/session.js";
import { collapsedField } from "./dictionary.js";
import { fileNames } from "./file-names.js";
import { VERBS } from "./index.js";

const costField: ComputedField = {
  name: "cost",
  belongsTo: isCircuit,
  async compute(circuits, { analysis }) {
    const { costs } = await import("../harden/cost.js");
    return costs(circuits as Circuit[], analysis);
  },
};

const VOCABULARY: Vocabulary = { verbs: VERBS, computedFields: [collapsedField, costField], fileNames };

/** A session of the language, with every verb. The folder defaults to the working directory. */
export function createSession(options: Partial<Omit<SessionOptions, "digest">> = {}): Session {
  return new Session(VOCABULARY, {
    ...options,
    folder: options.folder ?? process.cwd(),
    digest: sha256,
  });
}
