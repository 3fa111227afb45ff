/** `1234567` as `1,234,567`, the same in every locale. */
export function grouped(value: number): string {
  return String(value).replace(/(?<!\.\d*)\B(?=(\d{3})+(?!\d))/g, ",");
}

/** `plural(2, "fault")` is `2 faults`. */
export function plural(count: number, noun: string, nouns: string = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : nouns}`;
}

/** `a, b and c`; past `most` items, the rest are counted. */
export function listed(items: readonly string[], conjunction: "and" | "or" = "and", most: number = 8): string {
  if (items.length > most)
    return `${items.slice(0, most).join(", ")} ${conjunction} ${grouped(items.length - most)} more`;
  if (items.length < 2) return items.join("");
  return `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** Edits from `a` to `b`, a swap of neighbours counting as one. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

const LONGEST_TYPO = 80;

/** A hint that names the known word nearest to `word`, if one is near enough to be a slip. */
export function didYouMean(word: string, known: Iterable<string>): string | undefined {
  if (word.length > LONGEST_TYPO) return undefined;
  const typed = word.toLowerCase();
  const allowed = Math.max(1, Math.floor(word.length / 3));
  let best: string | undefined;
  let bestScore = Infinity;
  for (const candidate of known) {
    if (candidate === word || Math.abs(candidate.length - word.length) > allowed) continue;
    const lower = candidate.toLowerCase();
    const distance = editDistance(typed, lower);
    if (distance > allowed || distance >= word.length) continue;
    // Among equals, g7 is nearer to g6 than to g2.
    const lastLetters = Math.abs(lower.charCodeAt(lower.length - 1) - typed.charCodeAt(typed.length - 1)) || 0;
    const score = distance * 0x10000 + lastLetters;
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best === undefined ? undefined : `did you mean ${best}?`;
}
