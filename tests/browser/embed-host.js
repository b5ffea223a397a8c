// Someone else's site: pages of a test's making, on servers of the test's own, with our script.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { test as base, expect } from "@playwright/test";

export { expect };

export const EMBED = readFileSync("dist/overhear.js");
export const SCRIPT = '<script src="overhear.js"></script>';
export const HELLO = "proc main |- c: +{hello: 1} = c.hello; close c";
export const HEARD = "(hello, *)";
export const CLOCK = "proc clock |- c: rec t. +{tick: t} = send c unfold; c.tick; clock()";

const TYPES = {
  html: "text/html",
  js: "text/javascript",
  css: "text/css",
  xml: "application/xml",
  wasm: "application/wasm",
};

export const demo = (attributes = "", text = HELLO) =>
  `<overhear-demo ${attributes}>${text}</overhear-demo>`;

/** It names no encoding, as many pages do not. */
export const html = (body, head = SCRIPT) =>
  `<!doctype html><html lang="en"><title>Notes</title>${head}<main><h1>Notes</h1>${body}</main>`;

export const button = (within, name) => within.getByRole("button", { name, exact: true });
export const editor = (within) => within.getByRole("textbox", { name: "Program" });
export const observation = (within) => within.getByRole("region", { name: "Observation" });
export const source = (demo) => demo.evaluate((element) => element.source);

export async function expectHeard(demo, text = HEARD) {
  await demo.scrollIntoViewIfNeeded();
  await expect(observation(demo)).toContainText(text);
}

export const test = base.extend({
  page: async ({ page }, use) => {
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    await use(page);
    expect(errors).toEqual([]);
  },

  /** Serves files by path on a new origin, and gives its address. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from here.
  serve: async ({}, use) => {
    const servers = [];
    await use(async (files, headers = {}) => {
      const server = createServer((request, response) => {
        const [url] = request.url.split("?");
        const body = { "overhear.js": EMBED, ...files }[url.slice(1)];
        const type = TYPES[url.split(".").pop()] ?? "text/plain";
        response.writeHead(body === undefined ? 404 : 200, {
          "content-type": type,
          ...headers[url.slice(1)],
        });
        response.end(body);
      });
      servers.push(server);
      await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
      return `http://127.0.0.1:${server.address().port}/`;
    });
    for (const server of servers) server.close().closeAllConnections();
  },

  /** Opens a page that is served with these other files, and gives its demos. */
  open: async ({ page, serve }, use) => {
    await use(async (text, files = {}, headers = {}) => {
      await page.goto(`${await serve({ "notes.html": text, ...files }, headers)}notes.html`);
      return page.locator("overhear-demo");
    });
  },

  openFromDisk: async ({ page }, use, info) => {
    await use(async (text, files = {}) => {
      for (const [name, body] of Object.entries({
        "notes.html": text,
        "overhear.js": EMBED,
        ...files,
      })) {
        mkdirSync(dirname(info.outputPath(name)), { recursive: true });
        writeFileSync(info.outputPath(name), body);
      }
      await page.goto(pathToFileURL(info.outputPath("notes.html")).href);
      return page.locator("overhear-demo");
    });
  },
});

/** Replaces a demo's program, by keyboard. */
export async function retype(within, text) {
  await editor(within).press("ControlOrMeta+a");
  await within.page().keyboard.insertText(text);
}
