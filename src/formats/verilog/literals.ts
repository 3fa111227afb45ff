const UNSIZED_WIDTH = 32;
const BITS_PER_DIGIT: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4 };

/** The bits of a text in quotes, eight for each character. */
export function textBits(text: string): string {
  return Array.from(text.slice(1, -1) || "\0", (letter) =>
    (letter.charCodeAt(0) & 0xff).toString(2).padStart(8, "0"),
  ).join("");
}

/**
 * The bits of a number, the highest first: 0, 1, x and z. Nothing for one that would not be widened with zeros.
 * `spend` is told the size before anything so large is made.
 */
export function numberBits(token: string, spend: (bits: number) => void): string | undefined {
  const text = token.replace(/[_\s]/g, "").toLowerCase();
  const [, size, signed, base = "d", digits = ""] = /^(?:(\d*)'(s?)([bodh]))?([\da-fxz]+)$/.exec(text) ?? [];
  const width = size ? Number(size) : UNSIZED_WIDTH;
  const step = BITS_PER_DIGIT[base];
  const digitBits = (digit: string): string =>
    digit === "x" || digit === "z"
      ? digit.repeat(step)
      : parseInt(digit, 2 ** step)
          .toString(2)
          .padStart(step, "0");
  if (size) spend(width);
  const bits = step
    ? Array.from(digits, digitBits).join("")
    : /^\d{1,80}$/.test(digits)
      ? BigInt(digits).toString(2)
      : "";
  if (!/^[01xz]+$/.test(bits) || width === 0) return undefined;
  if (!size && (bits.length >= UNSIZED_WIDTH || bits.startsWith("z"))) return undefined;
  const filled = bits.padStart(width, /^[xz]/.test(bits) ? bits[0] : "0").slice(-width);
  return signed && !filled.startsWith("0") ? undefined : filled;
}
