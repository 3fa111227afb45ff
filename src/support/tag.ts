/** Results carry their type under a symbol, so that it is no field of theirs and no record can forge it. */
export interface Tagged<Name extends string> {
  readonly [Symbol.toStringTag]: Name;
}

/** Marks `fields` in place, which keeps lazy getters lazy. */
export function tagged<Name extends string, Fields extends object>(name: Name, fields: Fields): Fields & Tagged<Name> {
  return Object.assign(fields, { [Symbol.toStringTag]: name });
}

export function tagOf(value: unknown): string | undefined {
  return typeof value === "object" && value !== null
    ? (value as Partial<Tagged<string>>)[Symbol.toStringTag]
    : undefined;
}

/** Any object but a list. */
export function hasFields(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** An object that is no list, circuit or result. A fault is one. */
export function isUntagged(value: unknown): value is Record<string, unknown> {
  return hasFields(value) && tagOf(value) === undefined;
}

/** Adds fields that views and library users can read, but that scripts do not list and `--json` does not print. */
export function withHidden<Fields extends object, Hidden extends object>(
  fields: Fields,
  hidden: Hidden,
): Fields & Hidden {
  for (const [name, value] of Object.entries(hidden)) Object.defineProperty(fields, name, { value });
  return fields as Fields & Hidden;
}

/** A tag as messages spell it: `FaultSimulation` is "fault simulation". */
export function tagWords(tag: string): string {
  return tag.replace(/\B[A-Z]/g, " $&").toLowerCase();
}
