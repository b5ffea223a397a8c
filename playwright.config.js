// Browser tests run in real Chromium against the built site, or against a server named in SITE.

import { defineConfig } from "@playwright/test";
import { launchOptions } from "./scripts/chromium.js";

const { SITE, PORT = "4183", CI } = process.env;

export default defineConfig({
  testDir: "tests/browser",
  testMatch: "**/*.spec.{js,ts}",
  workers: 1,
  forbidOnly: Boolean(CI),
  timeout: 90_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  use: { baseURL: SITE ?? `http://127.0.0.1:${PORT}/`, launchOptions },
  // Vite allows one preview of a project at a time, and `make serve` may be running on its own port.
  webServer: SITE
    ? undefined
    : {
        command: `npx vite preview --host 127.0.0.1 --port ${PORT} --strictPort --bypass-lock`,
        port: +PORT,
      },
});
