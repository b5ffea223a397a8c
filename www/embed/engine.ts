// The one engine that every demo on a page shares. Its worker and its module are inside this
// script, so it starts from a disk, from another origin, and whatever the server calls a file.

import { inflateSync } from "fflate";
import { Engine } from "../engine/client.ts";

/** Filled in by scripts/build-embed.js. */
declare const WORKER_SCRIPT: string;
declare const DEFLATED_WASM: string;

interface TrustedTypes {
  createPolicy<Policy>(name: string, rules: Policy): Policy;
}

let address: string | undefined;
let bytes: Uint8Array<ArrayBuffer> | undefined;

export const engine = new Engine({
  worker: () => new Worker(workerAddress()),
  wasm: async () => wasmBytes(),
});

/** Not `DecompressionStream`, because printing needs the module at once. */
export function wasmBytes(): Uint8Array<ArrayBuffer> {
  if (bytes) return bytes;
  const binary = atob(DEFLATED_WASM);
  const deflated = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) deflated[at] = binary.charCodeAt(at);
  bytes = inflateSync(deflated) as Uint8Array<ArrayBuffer>;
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
