// In place of Node's globals, as far as files need them. `typeof process` stays "undefined": libraries go by that.
const environment = {};
const cwd = (): string => "/";
const platform = "browser";
const allocUnsafe = (size: number): Uint8Array => new Uint8Array(size);

function concat(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((size, { length }) => size + length, 0));
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  return whole;
}

export {
  allocUnsafe as "Buffer.allocUnsafe",
  concat as "Buffer.concat",
  cwd as "process.cwd",
  environment as "process.env",
  platform as "process.platform",
};
