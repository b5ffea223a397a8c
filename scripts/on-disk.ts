// Lets the built playground be opened as a file, where a browser refuses modules, workers and fetch.

import type { Plugin } from "vite";

export function onDisk(): Plugin {
  return {
    name: "on-disk",
    apply: "build",
    enforce: "post",
    config: () => ({
      // One classic script and one style sheet. Such a script finds its files from the page.
      worker: { format: "iife" },
      build: {
        cssCodeSplit: false,
        modulePreload: false,
        rolldownOptions: { output: { format: "iife" } },
      },
      define: { "import.meta.url": "location.href" },
      experimental: {
        renderBuiltUrl: (file, { hostType }) =>
          hostType === "js" ? { runtime: JSON.stringify(file) } : { relative: true },
      },
    }),
    transformIndexHtml: (html) =>
      html.replace('<script type="module"', "<script defer").replaceAll(" crossorigin", ""),
    generateBundle(_, bundle) {
      const contents = (name: RegExp) => {
        const file = Object.values(bundle).find(({ fileName }) => name.test(fileName));
        if (!file) return this.error(`the bundle has no file like ${name}`);
        return Buffer.from("source" in file ? file.source : file.code);
      };
      const packed = {
        worker: contents(/\/worker-[^/]*\.js$/).toString(),
        wasm: contents(/\.wasm$/).toString("base64"),
      };
      const source = `var overhearOnDisk = ${JSON.stringify(packed)};\n`;
      this.emitFile({ type: "asset", fileName: "assets/on-disk.js", source });
    },
  };
}
