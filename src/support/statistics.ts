export const total = (numbers: readonly number[]): number => numbers.reduce((sum, number) => sum + number, 0);

export const mean = (numbers: readonly number[]): number => total(numbers) / numbers.length;

/** Of a sample: it divides by n - 1. */
export function covariance(xs: readonly number[], ys: readonly number[]): number {
  const [x0, y0] = [mean(xs), mean(ys)];
  return total(xs.map((x, i) => (x - x0) * (ys[i] - y0))) / (xs.length - 1);
}

export const variance = (numbers: readonly number[]): number => covariance(numbers, numbers);
