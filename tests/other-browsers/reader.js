// What a reader does and sees, in any driver. Clicks and keys are real ones.

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { eventually } from "./drivers.js";

/** Runs in the page: the first visible match that has this text, in any shadow tree. */
function locate(selector, text) {
  const roots = [document];
  for (const root of roots) {
    for (const element of root.querySelectorAll("*")) {
      if (element.shadowRoot) roots.push(element.shadowRoot);
      const named = text === null || element.textContent.trim() === text;
      if (element.matches(selector) && named && element.getClientRects().length) return element;
    }
  }
  throw new Error(`nothing on the page is ${selector} ${text ?? ""}`);
}

/** Runs in the page. */
function textOf(element) {
  const inner = [...element.querySelectorAll("*")].flatMap((each) => each.shadowRoot ?? []);
  return [element.textContent, ...inner.map(textOf)].join(" ");
}

function centre(element) {
  element.scrollIntoView({ block: "nearest" });
  const { x, y, width, height } = element.getBoundingClientRect();
  return [Math.round(x + width / 2), Math.round(y + height / 2)];
}

export function reader(driver) {
  const ask = (selector, question, text = null) =>
    driver.evaluate(`(${question})((${locate})(...${JSON.stringify([selector, text])}))`);
  const click = async (selector, text) =>
    driver.click(...(await eventually(() => ask(selector, centre, text))));
  return {
    ask,
    click,
    press: (name) => click("button", name),
    sees: (selector, pattern) =>
      eventually(async () => assert.match(await ask(selector, textOf), pattern)),
    /** By way of a blank page, since a change of fragment alone loads nothing. */
    async visit(address) {
      await driver.goto("about:blank");
      await driver.goto(address);
      await sleep(driver.settlingMs ?? 0);
    },
  };
}
