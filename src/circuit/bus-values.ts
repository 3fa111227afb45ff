// The ways in which people write the value of a bus.

/** A number, a truth value, bits such as `"1x0"`, or text such as `"31"`, `"0x1f"`, `"0b101"` and `"8'h1f"`. */
export type BusValue = number | string | boolean;

/** Blanks and `_` only group digits. What simulators write for no known level is `x`. */
export function plainBits(text: string): string {
  return text.replace(/[\s_]/g, "").replace(/[-XzZuUwW?]/g, "x");
}

const BITS_OF_A_DIGIT: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4, x: 4 };

function digitBits(digits: string, size: number): string | undefined {
  const parts = Array.from(plainBits(digits), (digit) =>
    digit === "x"
      ? "x".repeat(size)
      : parseInt(digit, 2 ** size)
          .toString(2)
          .padStart(size, "0"),
  );
  return parts.length === 0 || parts.some((part) => part.includes("NaN")) ? undefined : parts.join("");
}

/** The bits of a number written with its base, as in C, Verilog or VHDL. Nothing for any other text. */
export function basedBits(text: string): string | undefined {
  const based = /^(?:0([box])|\d*'s?([bohd]))([\w?]+)$|^([box])"([\w-]+)"$/i.exec(text.replace(/\s/g, ""));
  if (!based) return undefined;
  const [base, digits] = [(based[1] ?? based[2] ?? based[4]).toLowerCase(), based[3] ?? based[5]];
  if (base !== "d") return digitBits(digits, BITS_OF_A_DIGIT[base]);
  return /^\d+$/.test(plainBits(digits)) ? BigInt(plainBits(digits)).toString(2) : undefined;
}

/** A number's bits at another width. Nothing if a 1 would be lost. */
export function fitted(bits: string, width: number): string | undefined {
  if (bits.length <= width) return bits.padStart(width, bits[0] === "x" ? "x" : "0");
  return bits.slice(0, bits.length - width).includes("1") ? undefined : bits.slice(bits.length - width);
}

function integerBits(value: bigint, width: number): string | undefined {
  if (value >= 0n) return fitted(value.toString(2), width);
  const fits = width > 1 && BigInt.asIntN(width, value) === value;
  return fits ? BigInt.asUintN(width, value).toString(2) : undefined;
}

/** The `width` bits of a value, a negative one in two's complement. Nothing if it is no value or does not fit. */
export function bitsOfValue(value: unknown, width: number): string | undefined {
  if (typeof value === "boolean") value = Number(value);
  if (typeof value === "number") return Number.isSafeInteger(value) ? integerBits(BigInt(value), width) : undefined;
  if (typeof value !== "string") return undefined;
  const text = value.replace(/[\s_]/g, "");
  if (/^(?:true|false)$/i.test(text)) return bitsOfValue(text.length === 4, width);
  if (/^-[1-9]\d*$/.test(text) && !(text.length === width && /^-[01]+$/.test(text)))
    return integerBits(BigInt(text), width);
  const bits = plainBits(text);
  if (bits.length === width && /^[01x]+$/.test(bits) && !/^0x[01]+$/i.test(text)) return bits;
  if (bits === "x") return "x".repeat(width);
  if (/^\d+$/.test(text)) return integerBits(BigInt(text), width);
  const based = basedBits(text);
  return based && fitted(based, width);
}
