// build-embed.js WASM_FOLDER FILE: writes one classic script with the element, worker and module.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { compress } from "lzma1";
import { build, runnerImport } from "vite";
import { crateNotices } from "./crate-notices.js";

const [wasmFolder, file] = process.argv.slice(2);
const { version, license } = JSON.parse(readFileSync("package.json", "utf8"));

/** What would only add weight: the script looks for no module, packs none, and animates no zoom. */
const LEFT_OUT = {
  "/package/locate.ts": "export const locate = () => {};",
  "/lzma1/lib/encoder.js": "export class Encoder {}",
  "d3-interpolate": "export const interpolateZoom = null;",
  "d3-transition": `import { selection } from "d3-selection";
    export const interrupt = () => {};
    selection.prototype.interrupt = function () { return this; };`,
};

/** The API gets the bindings of this module. */
const embeddedModule = {
  name: "embedded-module",
  enforce: "pre",
  resolveId(id) {
    if (id === "./wasm/overhear.js") return resolve(wasmFolder, "overhear.js");
    return id in LEFT_OUT ? id : null;
  },
  load: (id) => Object.entries(LEFT_OUT).find(([path]) => id.endsWith(path))?.[1],
};

async function bundle(input, define) {
  const { output } = await build({
    configFile: false,
    logLevel: "warn",
    define,
    plugins: [embeddedModule],
    build: {
      write: false,
      license: true,
      // Older than the browsers that demos run in, which can then read enough to say so.
      target: ["chrome91", "firefox90", "safari15"],
      chunkSizeWarningLimit: Infinity,
      rolldownOptions: { input, output: { format: "iife" } },
    },
  });
  return { code: output[0].code, notices: output[1].source };
}

/** A classic script is read in its page's encoding, which may not be UTF-8. */
function ascii(code) {
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return code.replace(/[\u0080-\uffff]/g, escaped);
}

const { split, join } = (await runnerImport("./www/embed/streams.ts")).module;
const module = readFileSync(resolve(wasmFolder, "overhear_bg.wasm"));
const streams = split(module);
if (!module.equals(join(streams))) throw new Error("streams.ts does not give the module back");
// LZMA packs the module a quarter tighter than gzip, which then wins back what base64 adds.
const wasm = Buffer.from(compress(streams, 8));
const { code, notices } = await bundle("www/embed/main.ts", {
  WORKER_SCRIPT: JSON.stringify((await bundle("www/engine/worker.ts")).code),
  PACKED_WASM: JSON.stringify(wasm.toString("base64")),
});

// The guard lets a page load the script twice, and a server-side renderer import it.
const guard = 'if(globalThis.customElements&&!customElements.get("overhear-demo"))';
mkdirSync(dirname(file), { recursive: true });
writeFileSync(
  file,
  `/*! Overhear ${version}, ${license}. Bundled libraries: see third-party.txt. */\n${guard}{${ascii(code)}}\n`,
);
writeFileSync(resolve(dirname(file), "third-party.txt"), notices + crateNotices());
