import type { Hash } from "node:crypto";
import { createRequire } from "node:module";

/** Node's cryptography is loaded only now, since that takes a tenth of the start-up time. */
function newSha256(): Hash {
  const { createHash } = createRequire(import.meta.url)("node:crypto") as typeof import("node:crypto");
  return createHash("sha256");
}

export function sha256(bytes: Uint8Array): string {
  return newSha256().update(bytes).digest("hex");
}
