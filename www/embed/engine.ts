// The one engine that every demo on a page shares. Its worker and its module are inside this
// script, so it starts from a disk, from another origin, and whatever the server calls a file.

import { decompress } from "lzma1";
import { Engine } from "../engine/client.ts";
import { join } from "./streams.ts";

/** Filled in by scripts/build-embed.js. */
declare const WORKER_SCRIPT: string;
declare const PACKED_WASM: string;

interface TrustedTypes {
  createPolicy<Policy>(name: string, rules: Policy): Policy;
}

let address: string | undefined;
let bytes: Uint8Array<ArrayBuffer> | undefined;

export const engine = new Engine({
  worker: () => new Worker(workerAddress()),
  wasm: async () => wasmBytes(),
});

/** Unpacked here, not in the worker, because reading marks and printing need the module at once. */
export function wasmBytes(): Uint8Array<ArrayBuffer> {
  if (bytes) return bytes;
  const binary = atob(PACKED_WASM);
  const packed = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) packed[at] = binary.charCodeAt(at);
  bytes = join(decompress(packed));
  return bytes;
}

function workerAddress(): string {
  if (address) return address;
  const url = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));
  const { trustedTypes } = window as { trustedTypes?: TrustedTypes };
  const rules = { createScriptURL: (_: string) => url };
  address = (trustedTypes?.createPolicy("overhear", rules) ?? rules).createScriptURL(url);
  return address;
}
