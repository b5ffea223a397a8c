// For everyone: axe, the keyboard alone, small screens, and the reader's preferences.

import axe from "axe-core";
import { expect, test } from "./page.js";

/** Brings each view on screen in turn, with something in it. */
async function* everyView(app, page) {
  await app.choose("Example", "tour/outside");
  await app.runToEnd();
  await app.press("unfold");
  await app.press("s");
  await expect(app.observation).toContainText("(s, ⊥))))");
  await app.node("label s, sent").first().click();
  await app.tab("Conversation");
  await app.press("Observe o");
  await expect(app.conversation.getByRole("listbox")).toHaveCount(2);
  yield "conversation";
  await app.tab("Trace");
  await expect(app.selected).toBeVisible();
  yield "trace";
  for (const view of ["Configuration", "Schedule", "Network", "Causality", "Derivation"]) {
    await app.tab(view);
    await expect(app.region(view)).toContainText(/\d/);
    yield view;
  }
  await app.tab("Side by side");
  await expect(app.region("How the runs relate")).toContainText("Permutations");
  yield "side by side";
  for (const verdict of ["congruent", "distinguished"]) {
    await app.choose("Example", `tour/${verdict}`);
    await expect(app.field("First")).toHaveValue("forward");
    await app.press("Compare");
    await expect(app.region("Comparison").getByRole("status")).toContainText(verdict);
    yield verdict;
  }
  await app.choose("Example", "tour/say-no");
  await app.type("proc main |- c: answer = c.yes; close c");
  for (const name of ["Hint 1 of 2", "Check", "Watch it on your program"]) await app.press(name);
  await expect(app.region("Result of the experiment")).toContainText("(yes, *)");
  yield "an exercise";
  await app.press("Contents");
  yield "the course's contents";
  await app.press("Close");
  await app.choose("Example", "tour/race");
  await app.press("Analyze");
  await expect(app.region("Analysis")).toContainText("non-overlapping: no");
  yield "analysis";
  await app.button("Load the conflict").first().click();
  await expect(app.region("Schedule")).toContainText("Ω holds");
  yield "overlap";
  await app.openFile("wrong.sill", "proc main |- c: +{yes: 1} = c.yse; close c");
  await expect(page.getByRole("list", { name: "Errors" })).toBeVisible();
  await app.press("File");
  yield "errors, and a menu";
}

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 1440],
  ["light", 390],
]) {
  test.describe(`${colorScheme}, ${width} px wide`, () => {
    test.use({ colorScheme, viewport: { width, height: 900 } });

    test("axe finds nothing in any view, and none is wider than the page", async ({
      app,
      page,
    }) => {
      test.slow();
      await page.evaluate(axe.source);
      for await (const view of everyView(app, page)) {
        const { violations } = await page.evaluate(() =>
          window.axe.run({ resultTypes: ["violations"] }),
        );
        const found = violations.flatMap(({ id, nodes }) =>
          nodes.map((node) => `${id}: ${node.target} ${node.failureSummary}`),
        );
        expect.soft(found, view).toEqual([]);
        expect
          .soft(await page.evaluate(() => document.documentElement.scrollWidth), view)
          .toBe(width);
      }
    });
  });
}

test("the keyboard alone writes, runs, sends, picks and moves on", async ({ app, page }) => {
  const { keyboard } = page;
  await app.tab("Trace");
  const tabTo = async (target, key = "Tab") => {
    for (let presses = 0; presses < 60; presses++) {
      if (await target.evaluate((element) => element.matches(":focus"))) return;
      await keyboard.press(key);
    }
    throw new Error(`${key} never reaches ${target}`);
  };
  await tabTo(app.editor);
  await keyboard.press("ControlOrMeta+a");
  await keyboard.insertText(
    "proc main(a: +{go: 1}) |- c: +{hi: 1} = c.hi; case a { go => a -> c }",
  );
  await keyboard.press("ControlOrMeta+Enter");
  await expect(app.observation).toContainText("c: (hi, ⊥)");

  await tabTo(app.observation.getByRole("listbox"));
  await keyboard.press("Home");
  await expect(app.row(1)).toHaveAttribute("aria-selected", "true");
  await keyboard.press("End");
  await keyboard.press("Enter");
  await keyboard.press("Enter");
  await expect(app.observation).toContainText("a: (go, ⊥)");
  await expect(app.button("close")).toBeFocused();

  await tabTo(app.trace.getByRole("listbox"));
  await keyboard.press("Home");
  await keyboard.press("Enter");
  await expect(app.status).toHaveText("at step 1 of 3");
  await tabTo(page.getByRole("tab", { name: "Trace" }), "Shift+Tab");
  await keyboard.press("ArrowRight");
  await expect(app.region("Configuration")).toContainText("msg(c");
  await tabTo(page.getByRole("slider"), "Shift+Tab");
  await keyboard.press("End");
  await expect(app.status).toHaveText("waiting for input after 3 steps");
});

test("each picture has a text form", async ({ app, page }) => {
  await app.load("servers.sill", "first_out");
  await app.runToEnd();
  await app.toggle("As text");
  await expect(page.getByRole("group", { name: "Trees as text" })).toHaveText(
    "o: (some, ((yes, *), ⊥))",
  );
  for (const [view, text] of [
    ["Network", /cell, waiting, provides/],
    ["Causality", /step 40, .*, caused by/],
  ]) {
    await app.tab(view);
    await app.region(view).getByRole("button", { name: "As text" }).click();
    await expect(app.region(view).getByRole("list")).toContainText(text);
  }
});

test("the theme follows the system until it is switched, and is remembered", async ({
  app,
  page,
}) => {
  const isDark = async () => {
    const paper = await page
      .locator("overhear-playground")
      .evaluate((each) => getComputedStyle(each).backgroundColor);
    return Number(paper.match(/\d+/)[0]) < 128;
  };
  expect(await isDark()).toBe(false);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await isDark()).toBe(true);
  await app.press("Theme");
  await page.reload();
  expect(await isDark()).toBe(false);
});

test("with reduced motion nothing plays or glides unasked", async ({ app, page }) => {
  await expect(app.status).toHaveText(/paused/);
  await app.press("Step");
  await expect(page.locator(".glides")).toHaveCSS("transition-duration", "0s");
});

/** Where something stands once the panes have shared out their room. */
async function atRest(locator) {
  const boxes = [];
  const moves = async () => {
    boxes.push(await locator.boundingBox());
    return boxes.length < 3 || new Set(boxes.slice(-3).map((box) => JSON.stringify(box))).size > 1;
  };
  await expect.poll(moves, { intervals: [500] }).toBe(false);
  return boxes.at(-1);
}

test("the tree is followed until the reader pans", async ({ app, page }) => {
  const follow = app.observation.getByRole("button", { name: "Follow" });
  await expect(follow).toHaveAttribute("aria-pressed", "true");
  const root = app.observation.getByRole("option").first();
  const before = await atRest(root);
  await root.hover();
  await page.mouse.down();
  await page.mouse.move(before.x + 200, before.y + 60);
  await page.mouse.up();
  await expect(follow).toHaveAttribute("aria-pressed", "false");
  expect((await root.boundingBox()).x).toBeGreaterThan(before.x + 100);
  await follow.click();
  await expect.poll(() => root.boundingBox()).toEqual(before);
});

for (const [name, pane, size, along, keys] of [
  ["Width of the editor", "overhear-editor", "width", "x", ["ArrowLeft", "ArrowRight"]],
  ["Height of the upper view", "overhear-observation", "height", "y", ["ArrowUp", "ArrowDown"]],
]) {
  test(`the divider "${name}" follows the pointer and the arrows, within bounds`, async ({
    app,
    page,
  }) => {
    const divider = page.getByRole("separator", { name });
    const measured = async () => (await page.locator(pane).boundingBox())[size];
    const dragBy = async (distance) => {
      const { x, y, width, height } = await divider.boundingBox();
      const at = { x: x + width / 2, y: y + height / 2 };
      await page.mouse.move(at.x, at.y);
      await page.mouse.down();
      at[along] = Math.max(0, at[along] + distance);
      await page.mouse.move(at.x, at.y, { steps: 3 });
      await page.mouse.up();
    };
    // Until the reader moves a divider, it goes where the pictures need it, whenever they arrive.
    for (const key of [...Array(20).fill(keys[0]), ...Array(10).fill(keys[1])])
      await divider.press(key);
    await expect(divider).toHaveAttribute("aria-valuenow", "50");
    const before = await measured();
    await dragBy(-100);
    const dragged = await measured();
    // A divider rests on whole percents.
    expect(Math.abs(before - 100 - dragged)).toBeLessThan(8);
    await page.mouse.move(700, 500);
    await app.tab("Network");
    expect(await measured()).toBe(dragged);
    await divider.press(keys[1]);
    expect(await measured()).toBeGreaterThan(dragged);
    await divider.press(keys[0]);
    expect(await measured()).toBe(dragged);
    await dragBy(-2000);
    await expect(divider).toHaveAttribute("aria-valuenow", "10");
  });
}

/** The descriptions of a picture's parts that lie beyond its frame, on the given axes. */
const beyondFrame = (region, axes) =>
  region.locator("svg[aria-busy=false]").evaluate((picture, axes) => {
    const frame = picture.getBoundingClientRect();
    const beyond = (box) => ({
      x: box.left < frame.left || box.right > frame.right,
      y: box.top < frame.top || box.bottom > frame.bottom,
    });
    return [...picture.querySelectorAll("[role=option]")]
      .filter((part) => axes.some((axis) => beyond(part.getBoundingClientRect())[axis]))
      .map((part) => part.ariaLabel);
  }, axes);

for (const width of [390, 1440]) {
  test.describe(`at ${width} px`, () => {
    test.use({ viewport: { width, height: 900 } });

    for (const [example, step, nodes] of [
      ["thue-morse", 100_000, 40],
      ["merge-sort", 200, 16],
    ]) {
      test(`the network of ${example} wraps, and nothing in it overlaps`, async ({ app }) => {
        await app.choose("Example", `gallery/${example}`);
        await app.tab("Network");
        await app.goTo(step);
        const network = app.region("Network");
        await expect(network.getByRole("option")).toHaveCount(nodes);
        await expect.poll(() => beyondFrame(network, ["x"])).toEqual([]);
        const boxes = await network
          .locator(".body, .queue")
          .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
        const meet = (a, b) =>
          a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        expect(boxes.filter((a) => boxes.some((b) => a !== b && meet(a, b)))).toEqual([]);
      });
    }

    for (const step of [30, 100, 20_000]) {
      test(`a bushy tree of ${step} steps is seen whole, with words`, async ({ app }) => {
        await app.goTo(step);
        await expect(app.conversation).toContainText(`Step ${step.toLocaleString("en")} `);
        await expect.poll(() => beyondFrame(app.observation, ["x", "y"])).toEqual([]);
        await expect(app.observation.locator(".label text").nth(4)).toBeVisible();
      });
    }
  });
}

test("on a phone, each of two runs has room for its trees", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await app.choose("Example", "tour/outside");
  await app.tab("Side by side");
  for (const side of ["Left", "Right"]) {
    const observation = app.region(`${side} observation`);
    await expect(observation.getByRole("option")).toHaveCount(2);
    await expect.poll(() => beyondFrame(observation, ["x", "y"])).toEqual([]);
  }
});
