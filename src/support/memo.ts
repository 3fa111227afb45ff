/** Computes once for each object. Sound because circuits and results never change. */
export function memoized<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const known = new WeakMap<Key, Result>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Result;
  };
}

/** Computes on the first call only. */
export function lazy<Result>(compute: () => Result): () => Result {
  let known: { result: Result } | undefined;
  return () => (known ??= { result: compute() }).result;
}

/** Adds fields that are each computed when they are first read. */
export function addLazyFields(target: object, fields: Readonly<Record<string, () => unknown>>): void {
  for (const [name, compute] of Object.entries(fields))
    Object.defineProperty(target, name, { get: lazy(compute), enumerable: true });
}
