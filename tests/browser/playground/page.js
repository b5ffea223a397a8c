// The playground as its tests see it: by roles and names, as a screen reader would.

import { readFileSync } from "node:fs";
import { test as base, expect } from "@playwright/test";

export { expect };

export const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), "utf8");
export const program = (name) => read(`tests/cases/${name}`);

export class Playground {
  constructor(page) {
    this.page = page;
    this.editor = page.getByRole("textbox", { name: "Program" });
    this.observation = this.region("Observation");
    this.conversation = this.region("Conversation");
    this.trace = this.region("Trace");
    this.status = page.locator("overhear-controls").getByRole("status");
    this.selected = page.getByRole("group", { name: "Selected step" });
  }

  region = (name) => this.page.getByRole("region", { name, exact: true });
  button = (name) => this.page.getByRole("button", { name, exact: true });
  press = (name) => this.button(name).click();
  tab = (name) => this.page.getByRole("tab", { name }).click();
  field = (name) => this.page.getByRole("combobox", { name, exact: true });
  choose = (name, option) => this.field(name).selectOption(option);
  toggle = (name) => this.page.getByRole("checkbox", { name }).click();
  node = (name) => this.observation.getByRole("option", { name });
  row = (step) => this.trace.locator(`[role=option][aria-posinset="${step}"]`);

  async visit(address = "./") {
    await this.page.goto(address);
    await expect(this.status).not.toHaveText("starting…");
  }

  async openFile(name, contents) {
    const file = { name, mimeType: "text/plain", buffer: Buffer.from(contents) };
    await this.page.locator("input[type=file]").setInputFiles(file);
    await expect(this.page).toHaveTitle(new RegExp(`^${name}`));
  }

  /** Opens one of the cases, ready to run. */
  async load(name, proc) {
    await this.openFile(name, program(name));
    if (proc) await this.choose("Process", proc);
    await this.settled();
  }

  /** Waits until the worker has answered all that was asked of it. */
  async settled() {
    await this.press("Reset");
    await expect(this.status).toHaveText(/^ready|^waiting for input$|after 0 steps/);
  }

  async type(text) {
    await this.editor.click();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async goTo(step) {
    const field = this.page.getByRole("spinbutton", { name: "Go to step" });
    await field.fill(String(step));
    await field.press("Enter");
  }

  async runToEnd() {
    await this.choose("Speed", "full speed");
    await this.press("Run");
    await expect(this.status).toHaveText(/finished|waiting for input|saturated|limited/);
  }

  async download(menu, item) {
    await this.press(menu);
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.press(item)]);
    return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
  }

  async share() {
    await this.press("Share");
    const link = this.page.getByRole("textbox", { name: "Link" });
    await expect(link).toHaveValue(/#v1\./);
    const address = await link.inputValue();
    await this.page.keyboard.press("Escape");
    return address;
  }
}

/** Every test also holds the page to making no error, and no request to another host. */
export const test = base.extend({
  reducedMotion: "reduce",
  app: async ({ page, baseURL }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== new URL(baseURL).origin) faults.push(request.url());
    });
    const app = new Playground(page);
    await app.visit();
    await use(app);
    expect(faults).toEqual([]);
  },
});
