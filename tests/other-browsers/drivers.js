// Real Firefox and WebKit behind one small interface. Playwright drives only its own builds of them.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import puppeteer from "puppeteer-core";
import { find } from "../../scripts/find.js";

const SIZE = { width: 1280, height: 900 };
const PATIENCE_MS = 30_000;

/** Tries `check` until it stops throwing. */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export async function firefox() {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: find("firefox"),
    defaultViewport: SIZE,
    timeout: 4 * PATIENCE_MS,
    extraPrefsFirefox: {
      // Puppeteer turns this off, which would hide what fails on a disk.
      "security.fileuri.strict_origin_policy": true,
      "network.captive-portal-service.enabled": false,
      "network.connectivity-service.enabled": false,
      "toolkit.telemetry.enabled": false,
      "app.update.enabled": false,
    },
  });
  const page = await browser.newPage();
  return {
    goto: (address) => page.goto(address, { timeout: PATIENCE_MS }),
    evaluate: (script) => page.evaluate(script),
    click: (x, y) => page.mouse.click(x, y),
    type: (text) => page.keyboard.type(text),
    async press(...keys) {
      for (const key of keys) await page.keyboard.down(key);
      for (const key of keys.toReversed()) await page.keyboard.up(key);
    },
    close: () => browser.close(),
  };
}

const WEBDRIVER_KEYS = {
  Backspace: "\uE003",
  Tab: "\uE004",
  Enter: "\uE006",
  Control: "\uE009",
  Escape: "\uE00C",
  PageUp: "\uE00E",
  PageDown: "\uE00F",
};

export async function webkit() {
  const port = await freePort();
  const screen = `--server-args=-screen 0 ${SIZE.width}x${SIZE.height}x24`;
  const command = ["dbus-run-session", "WebKitWebDriver", "--host=127.0.0.1", `--port=${port}`];
  // A group of its own, so that the display and the browser end with the driver.
  const driver = spawn("xvfb-run", ["--auto-servernum", screen, ...command], {
    detached: true,
    stdio: "ignore",
    env: { ...process.env, WEBKIT_DISABLE_COMPOSITING_MODE: "1" },
  });
  await once(driver, "spawn");
  driver.unref();
  process.once("exit", () => driver.exitCode === null && process.kill(-driver.pid));

  const call = async (method, path, body) => {
    const request = {
      method,
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(PATIENCE_MS),
    };
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, request);
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  };
  await eventually(() => call("GET", "status"));
  const options = { binary: find("minibrowser"), args: ["--automation"] };
  const capabilities = { alwaysMatch: { "webkitgtk:browserOptions": options } };
  const session = `session/${(await call("POST", "session", { capabilities })).sessionId}`;
  const post = (path, body) => call("POST", `${session}/${path}`, body);
  await post("window/rect", SIZE);

  const act = (type, actions) => post("actions", { actions: [{ type, id: type, actions }] });
  const stroke = (type) => (key) => ({ type, value: WEBDRIVER_KEYS[key] ?? key });
  const chord = (...keys) => [
    ...keys.map(stroke("keyDown")),
    ...keys.toReversed().map(stroke("keyUp")),
  ];
  return {
    // WebKitGTK 2.50 can crash if a script walks the shadow trees of a page that is still starting.
    settlingMs: 3000,
    goto: (url) => post("url", { url }),
    evaluate: (script) => post("execute/sync", { script: `return ${script}`, args: [] }),
    click: (x, y) =>
      act("pointer", [
        { type: "pointerMove", x, y },
        { type: "pointerDown", button: 0 },
        { type: "pointerUp", button: 0 },
      ]),
    type: (text) =>
      act(
        "key",
        [...text].flatMap((key) => chord(key)),
      ),
    press: (...keys) => act("key", chord(...keys)),
    close: () => call("DELETE", session),
  };
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}
