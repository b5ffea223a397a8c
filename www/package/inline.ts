// The package with its module inside, for bundlers that would leave the `.wasm` file behind.
//
// `package.json` gives it to esbuild unasked, which alone sets the condition `module` without
// `development` or `production`.

import { init as load, type Wasm } from "./load.ts";

export * from "./index.ts";

/** The module, gzipped and in base64. `make lib` appends it to this file. */
declare const GZIPPED_WASM: string;

let unpacked: Promise<ArrayBuffer> | undefined;

export function init(source?: Wasm): Promise<void> {
  if (source) return load(source);
  unpacked ??= unpack();
  return load(unpacked);
}

function unpack(): Promise<ArrayBuffer> {
  const bytes = Uint8Array.from(atob(GZIPPED_WASM), (byte) => byte.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).arrayBuffer();
}
