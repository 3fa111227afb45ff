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
