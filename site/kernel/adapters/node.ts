// In place of node:crypto, node:module and node:os, as far as src/host uses them for files.
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { PACKAGE_ROOT } from "./fs.js";

interface Hash {
  update(bytes: Uint8Array): Hash;
  digest(): string;
}

/** SHA-256, in hexadecimal. The browser's own cannot work piece by piece, nor over plain HTTP. */
export function createHash(): Hash {
  const state = sha256.create();
  const hash: Hash = { update: (bytes) => (state.update(bytes), hash), digest: () => bytesToHex(state.digest()) };
  return hash;
}

export const createRequire = (): object =>
  Object.assign(() => ({ createHash }), { resolve: () => `${PACKAGE_ROOT}/package.json` });

export const homedir = (): string => "/";
