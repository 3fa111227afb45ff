// Formats with no quoting cannot hold every name. Writers spell a character that would break a line as `__u28__`, by its
// code, and readers undo that, so that any name comes back as it was.

/** Makes the function that spells a name without the characters that `forbidden` matches. */
export function nameEscaper(forbidden: RegExp): (name: string) => string {
  const pattern = new RegExp(`${forbidden.source}|[\\0-\\x1f\\ufeff]|_(?=_u[0-9a-f]{2})`, "g");
  return (name) =>
    name.replace(pattern, (character) => `__u${character.charCodeAt(0).toString(16).padStart(2, "0")}__`);
}

export function unescapedName(name: string): string {
  if (!name.includes("__u")) return name;
  return name.replace(/__u([0-9a-f]{2,4})__/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** Hands out names that nothing has yet: `stem`, or else `stem_2` and so on. */
export class FreshNames {
  private readonly taken: Set<string> = new Set();
  private readonly suffixes: Map<string, number> = new Map();

  constructor(...lists: Iterable<string>[]) {
    for (const list of lists) for (const name of list) this.taken.add(name);
  }

  take(stem: string): string {
    let name = stem;
    while (this.taken.has(name)) {
      const suffix = (this.suffixes.get(stem) ?? 1) + 1;
      this.suffixes.set(stem, suffix);
      name = `${stem}_${suffix}`;
    }
    this.taken.add(name);
    return name;
  }
}
