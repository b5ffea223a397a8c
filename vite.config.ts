// The playground. Every address in it is relative, so it works from any folder of any host.

import { defineConfig } from "vite";
import { onDisk } from "./scripts/on-disk.ts";
import { courseChapters } from "./www/course/read.ts";
import { docsAndSamples } from "./www/docs/site.ts";

export default defineConfig({
  root: "www",
  base: "./",
  plugins: [courseChapters(), docsAndSamples(), onDisk()],
  build: { outDir: "../dist", emptyOutDir: true, target: "es2022", chunkSizeWarningLimit: 1000 },
});
