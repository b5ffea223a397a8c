// build-embed.js FILE: writes one classic script that holds the element, its worker and the module.

import { readFileSync, writeFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { build } from "vite";

const { version, license } = JSON.parse(readFileSync("package.json", "utf8"));

/** The script is always handed its module, so the file is not to be bundled a second time. */
const withoutDefaultModule = {
  name: "without-default-module",
  enforce: "pre",
  load: (id) => (id.endsWith("/package/locate.ts") ? "export const locate = () => {};" : null),
};

async function bundle(input, define) {
  const { output } = await build({
    configFile: false,
    logLevel: "warn",
    define,
    plugins: [withoutDefaultModule],
    build: {
      write: false,
      target: "es2022",
      chunkSizeWarningLimit: Infinity,
      rolldownOptions: { input, output: { format: "iife" } },
    },
  });
  return output[0].code;
}

/** A classic script is read in its page's encoding, which may not be UTF-8. */
function ascii(code) {
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return code.replace(/[\u0080-\uffff]/g, escaped);
}

// Deflated first: base64 hides repetitions from gzip, but gzip wins back what base64 adds.
const wasm = deflateRawSync(readFileSync("www/package/wasm/overhear_bg.wasm"), { level: 9 });
const code = await bundle("www/embed/main.ts", {
  WORKER_SCRIPT: JSON.stringify(await bundle("www/engine/worker.ts")),
  DEFLATED_WASM: JSON.stringify(wasm.toString("base64")),
});

// The guard lets a page load the script twice, and a server-side renderer import it.
const guard = 'if(globalThis.customElements&&!customElements.get("overhear-demo"))';
writeFileSync(
  process.argv[2],
  `/*! Overhear ${version}, ${license} */\n${guard}{${ascii(code)}}\n`,
);
