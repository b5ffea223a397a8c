// Loading the WebAssembly module, once, in a browser, a worker or Node.

import { bytes } from "./arguments.ts";
import { locate } from "./locate.ts";
import * as wasm from "./wasm/overhear.js";

type Found = string | URL | Response | BufferSource | WebAssembly.Module;

/** The module's address, a response that holds it, its bytes, or the compiled module. */
export type Wasm = Found | Promise<Found>;

interface Files {
  readFileSync(file: URL): BufferSource;
}

interface Node {
  versions?: { node?: string };
  getBuiltinModule?(name: string): Files;
}

const UNBUNDLED = 'If a bundler left the file behind, import "overhear/inline", which holds it.';

let loading: Promise<void> | undefined;
let loaded = false;

/** Loads the module. Later calls wait for the first, and after a failure it can be tried again. */
export function init(source?: Wasm): Promise<void> {
  loading ??= load(source).catch((cause: unknown) => {
    loading = undefined;
    const reason = cause instanceof Error ? cause.message : String(cause);
    const remedy = source ? "" : `. ${UNBUNDLED}`;
    throw new Error(`could not load Overhear's WebAssembly: ${reason}${remedy}`, { cause });
  });
  return loading;
}

/** For the element, which cannot wait when a page is about to be printed. */
export function initNow(module: BufferSource): void {
  wasm.initSync({ module });
  loaded = true;
}

export function core(): typeof wasm {
  if (!loaded) throw new Error("Overhear is not loaded yet: await init() first");
  return wasm;
}

async function load(source: Wasm | undefined): Promise<void> {
  await wasm.default({ module_or_path: await read(await (source ?? locate())) });
  loaded = true;
}

// Bytes, unlike streams, compile whatever MIME type the server gave them.
async function read(source: Found): Promise<BufferSource | WebAssembly.Module> {
  if (source instanceof WebAssembly.Module) return source;
  const isAddress = typeof source === "string" || source instanceof URL;
  if (isAddress && String(source).startsWith("file:")) {
    const files = await nodeFiles();
    if (files) return files.readFileSync(new URL(source));
  }
  const found = isAddress ? await fetch(source) : source;
  if (!(found instanceof Response)) return bytes(found, "an argument that is no address");
  if (!found.ok) throw new Error(`${found.url} answered ${found.status}`);
  return found.arrayBuffer();
}

/** Node 21 and early 22 lack `getBuiltinModule`. The name is a variable, to hide it from bundlers. */
function nodeFiles(name = "node:fs"): Files | Promise<Files> | undefined {
  const node = (globalThis as { process?: Node }).process;
  if (!node?.versions?.node) return undefined;
  return node.getBuiltinModule?.(name) ?? import(/* @vite-ignore */ /* webpackIgnore: true */ name);
}
