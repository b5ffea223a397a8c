// The main journeys of the page and the element, in Firefox and in WebKit.

import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { preview } from "vite";
import { eventually, firefox, webkit } from "./drivers.js";
import { reader } from "./reader.js";

const STATUS = ".status";
const EDITOR = ".cm-content";
const OBSERVATION = "[aria-label=Observation]";

for (const launch of [firefox, webkit]) {
  describe(launch.name, () => {
    let server, site, driver, user;

    before(async () => {
      server = await preview({ logLevel: "silent", preview: { host: "127.0.0.1", port: 0 } });
      site = `http://127.0.0.1:${server.httpServer.address().port}/`;
      driver = await launch();
      user = reader(driver);
    });

    after(async () => {
      await server?.close();
      await driver?.close();
    });

    test("a first visit plays, leads to the course, and Back returns", async () => {
      await user.visit(site);
      await user.sees(OBSERVATION, /grows breeds/);
      await user.press("Take the course");
      await user.sees(".guide", /The shortest conversation/);
      await user.press("Run");
      await user.sees(STATUS, /finished/);
      await driver.evaluate("history.back()");
      await user.sees(".guide", /rabbits/);
    });

    test("the parts of a heading share a baseline", async () => {
      const step = (heading) => {
        const [name, colon] = [0, 2].map((at) => heading.getExtentOfChar(at));
        return Math.abs(name.y + name.height / 2 - (colon.y + colon.height / 2));
      };
      assert.ok((await eventually(() => user.ask("svg text", step))) < 1.5);
    });

    test("a menu is as tall as its items", async () => {
      await user.press("Export");
      const spare = (menu) =>
        menu.getBoundingClientRect().bottom - menu.lastElementChild.getBoundingClientRect().bottom;
      assert.ok((await user.ask("#menu-export", spare)) < 20);
      assert.ok((await user.ask("#menu-export button", (item) => item.offsetHeight)) < 50);
      await driver.press("Escape");
    });

    test("a new program is edited, run, and found again after a reload", async () => {
      await user.press("File");
      await user.press("New processes");
      await user.sees(".cm-focused", /greeting/);
      await driver.press("Enter");
      await driver.type("c.hel");
      await user.sees(".cm-tooltip-autocomplete", /^hello/);
      await driver.press("Tab");
      await user.sees(EDITOR, /c\.hello; {2}c\.hello/);
      await driver.type(";");
      await user.press("Run");
      await user.sees(STATUS, /finished after 4 steps/);
      await driver.evaluate("void (document.body.replaceChildren(), location.reload())");
      await user.sees(STATUS, /finished after 4 steps/);
      await user.sees(OBSERVATION, /\(hello, \(hello, \(goodbye/);
    });

    test("Share copies a link that opens", async () => {
      await user.visit(`${site}#tour/labels?view=schedule&step=1`);
      await user.sees(STATUS, /after 1 step/);
      await user.press("Share");
      await user.sees("#menu-share", /Copied/);
      const link = await user.ask("[aria-label=Link]", (field) => field.value);
      await driver.press("Escape");
      await user.click(EDITOR);
      await driver.press("Control", "a");
      await driver.press("Control", "v");
      await eventually(async () =>
        assert.equal(await user.ask(EDITOR, (editor) => editor.textContent), link),
      );
      await user.visit(link);
      await user.sees(STATUS, /after 1 step/);
      await user.sees("#tab-schedule[aria-selected=true]", /Schedule/);
    });

    test("a clicker steps a presentation", async () => {
      await user.press("Present");
      await user.sees(".lectern", /Shared program/);
      await driver.press("PageUp");
      await user.sees(STATUS, /at step 0 of 1/);
      await driver.press("PageDown");
      await user.sees(STATUS, /after 1 step/);
      await user.press("Leave");
      await user.sees("h1", /^Overhear/);
    });

    test("a demo on a slide takes typing, and gives a clicker's keys to the deck", async () => {
      await user.visit(`${pathToFileURL("dist/samples/slides.html").href}#/2`);
      const demo = "document.querySelector('.present overhear-demo')";
      const slide = () => driver.evaluate("Reveal.getIndices().h");
      const corner = "({ right, top }) => [right - 40, top + 20].map(Math.round)";
      // The slide may still be moving into place.
      const clickInProgram = () =>
        eventually(async () => {
          await driver.click(
            ...(await driver.evaluate(`(${corner})(${demo}.getBoundingClientRect())`)),
          );
          assert.ok(await driver.evaluate(`${demo}.isContentEditable`));
        });
      await clickInProgram();
      await driver.type(" // n px");
      await driver.press("Backspace");
      assert.match(await driver.evaluate(`${demo}.source`), /omega\(\) \/\/ n p$/);
      await driver.press("Escape");
      await driver.type("n");
      assert.equal(await slide(), 3);
      await clickInProgram();
      await driver.press("PageUp");
      assert.equal(await slide(), 2);
    });

    test("notes on a disk run, and lead to a playground that compares", async () => {
      await user.visit(pathToFileURL("dist/samples/notes.html").href);
      await eventually(() => user.ask("overhear-demo", (demo) => demo.scrollIntoView()));
      await user.sees(STATUS, /finished after 3 steps/);
      await user.sees(OBSERVATION, /tea/);
      await user.press("Reset");
      await user.sees(STATUS, /ready/);
      await user.press("Step");
      await user.sees(STATUS, /after 1 step/);
      const link = await eventually(() => user.ask("a[href*='#v1.']", (each) => each.href));
      await user.visit(link);
      await user.sees(STATUS, /ready|after/);
      await driver.evaluate("location.hash = 'tour/distinguished'");
      await user.sees("[aria-label=Second]", /hesitant/);
      await user.click("button.primary", "Compare");
      await user.sees(".verdict", /distinguished/);
    });
  });
}
