type Numbers = Int8Array | Uint8Array | Int32Array | Float64Array;

/** `array` if it has `length` elements, else a longer copy whose new elements are 0. */
export function withRoom<Array extends Numbers>(array: Array, length: number): Array {
  if (length <= array.length) return array;
  const grown = new (array.constructor as new (length: number) => Array)(Math.max(length, 2 * array.length, 256));
  grown.set(array);
  return grown;
}
