// Taking a run apart: scheduling by hand, input from outside, links between views, moving steps.

import { expect, test } from "./page.js";

const TWO_COUNTERS = "rule left: a -> a\nrule right: b -> b\ninit a, b";

test("the reader fires, starves and releases", async ({ app, page }) => {
  await app.openFile("counters.mrs", TWO_COUNTERS);
  await app.tab("Schedule");
  const owed = (rule) => page.getByRole("table", { name: "Owed" }).getByRole("row", { name: rule });
  await owed("right").getByRole("button", { name: "Fire" }).click();
  await expect(owed("left")).toContainText("1 step");
  await owed("left").getByRole("button", { name: "Starve" }).click();
  await app.goTo(50);
  await expect(owed("left")).toContainText("50 steps");
  await app.press("Release all");
  await app.press("Step");
  await expect(
    page.getByRole("table", { name: "Paid" }).getByRole("row", { name: "left" }),
  ).toContainText("φ(0) = 51");
  await app.tab("Trace");
  await app.goTo(1);
  await expect(app.row(1)).toContainText(/right\s+your choice/);
});

test("a run that has ended is judged fair or not", async ({ app }) => {
  await app.load("no-fair-execution.mrs");
  await app.tab("Schedule");
  await expect(app.region("Schedule")).toContainText("Ω holds coin (2 wanted, 1 present)");
  await expect(app.region("Schedule")).toContainText("do not commute");
  await app.runToEnd();
  await expect(app.region("Schedule")).toContainText("Not a fair execution");
  await app.load("queue.mrs");
  await app.tab("Schedule");
  await app.runToEnd();
  await expect(app.region("Schedule")).toContainText("A fair execution");
});

test("the reader is the outside world, and the run goes on after each input", async ({ app }) => {
  await app.load("numbers.sill", "double");
  await app.runToEnd();
  await app.node("i: ⊥, unless you send").click();
  await expect(app.button("unfold")).toBeFocused();
  for (const message of ["unfold", "s", "unfold", "z", "close"]) await app.press(message);
  await expect(app.observation).toContainText("i: (unfold, (s, (unfold, (z, *))))");
  await expect(app.observation).toContainText("o: (unfold, (s, (unfold, (s, (unfold, (z, *))))))");
  await app.tab("Trace");
  await app.trace.getByRole("listbox").press("Home");
  await expect(app.row(2)).toContainText("your input");
});

test("the reader sends a channel, and then speaks on it", async ({ app }) => {
  await app.type("proc main |- f: +{a: 1, b: 1} -o +{a: 1, b: 1} = x <- recv f; x -> f");
  await app.runToEnd();
  await app.press("a new channel");
  await app.press("b");
  // The forward makes one channel two leaves. Each can be picked, and the input is offered once.
  await expect(app.node("unless you send")).toHaveCount(2);
  await app.observation.getByRole("listbox").press("End");
  await expect(app.node("unless you send").last()).toHaveAttribute("aria-selected", "true");
  await app.press("close");
  await expect(app.observation).toContainText("f: ((b, *), (b, *))");
});

test("a message, its step and its source lead to each other", async ({ app, page }) => {
  await app.type("proc main |- c: +{one: +{two: 1}} =\n  c.one;\n  c.two;\n  close c");
  await app.runToEnd();
  await app.tab("Trace");
  await app.node("label two").click();
  await expect(app.row(2)).toHaveAttribute("aria-selected", "true");
  await expect
    .poll(async () => (await page.locator(".cm-picked").allTextContents()).join(""))
    .toContain("c.two");
  await app.row(1).click();
  await expect(app.node("label one")).toHaveAttribute("aria-selected", "true");
  await app.editor.getByText("close").click();
  await expect(app.node("close")).toHaveClass(/linked/);
  await expect(app.row(3).locator(".linked")).toBeVisible();
  await expect(app.node("label two")).not.toHaveClass(/linked/);
});

test("a step inside a repeat is unfolded when it is picked", async ({ app }) => {
  await app.load("paper.sill", "omega");
  await app.goTo(600);
  await app.tab("Trace");
  await app.row(596).click();
  await expect(app.node("sent at step 596")).toHaveAttribute("aria-selected", "true");
});

test("the network shows queued messages, and a part of a large one", async ({ app }) => {
  await app.type(
    "proc say |- a: +{hi: 1} = a.hi; close a\nproc main |- c: 1 = a <- say(); fix w. w",
  );
  await app.tab("Network");
  await app.goTo(20);
  await expect(
    app.region("Network").getByRole("option", { name: "2 messages queued: hi" }),
  ).toBeVisible();
  await app.load("corners.sill", "tree");
  await app.tab("Network");
  await app.goTo(20_000);
  await expect(app.region("Network")).toContainText(/\d,\d{3} processes, of which \d+ are drawn/);
});

const TWO_THREADS = "rule first: a -> b\nrule other: x -> y\nrule second: b -> c\ninit a, x";

test("a step is dragged to its new place, but not past its cause", async ({ app, page }) => {
  await app.openFile("two.mrs", TWO_THREADS);
  await app.runToEnd();
  await app.tab("Causality");
  const steps = app.region("Causality").getByRole("option");
  const order = (...rules) => expect(steps).toHaveText(rules);
  const carry = async (from, onto) => {
    await steps.nth(from).hover();
    await page.mouse.down();
    const { x, y, width } = await steps.nth(onto).boundingBox();
    await page.mouse.move(x + width / 2, y, { steps: 4 });
    await expect(app.region("Causality").locator(".carried")).toHaveCount(1);
  };
  await order("first", "other", "second");
  await carry(1, 0);
  await page.keyboard.press("Escape");
  await expect(app.region("Causality").locator(".carried")).toHaveCount(0);
  await page.mouse.up();

  await carry(1, 2);
  await page.mouse.up();
  await order("first", "second", "other");
  await expect(app.selected.getByRole("status")).toContainText("Step 2 is now step 3");

  await carry(1, 0);
  await page.mouse.up();
  await expect(app.selected.getByRole("status")).toContainText(/\bb\b/);
  await order("first", "second", "other");
  await expect(app.region("Causality").getByRole("button", { name: "Follow" })).toHaveAttribute(
    "aria-pressed",
    "true",
  );
});

test("a step moves past what it does not depend on, and not past its cause", async ({ app }) => {
  await app.openFile("two.mrs", TWO_THREADS);
  await app.runToEnd();
  await app.tab("Causality");
  const step = (name) => app.region("Causality").getByRole("option", { name });
  await step("step 3, second, caused by 1").click();
  await app.press("Move earlier");
  await expect(step("step 2, second")).toHaveAttribute("aria-selected", "true");
  await app.region("Causality").getByRole("listbox").press("Shift+ArrowLeft");
  await expect(app.selected.getByRole("status")).toContainText(/\bb\b/);
  await expect(step("step 1, first")).toBeVisible();
  await app.tab("Trace");
  await expect(app.trace.locator(".rule")).toHaveText(["first", "second", "other"]);
});

test("causality keeps the current step in view when it has less room", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await app.load("paper.sill", "both");
  await app.goTo(12);
  await expect(app.status).toHaveText("paused after 12 steps");
  await app.tab("Causality");
  await expect(app.region("Causality").getByRole("option", { name: "step 12," })).toBeVisible();
});

test("causality shows what led to a step, however long ago", async ({ app }) => {
  await app.load("paper.sill", "both");
  await app.tab("Causality");
  await app.goTo(100_000);
  const steps = app.region("Causality").getByRole("option");
  await expect(steps.last()).toHaveAccessibleName(/^step 100000,/);
  await app.region("Causality").getByRole("listbox").press("End");
  await app.press("Show only what led to it");
  // The spinner and the ticker take turns, and neither causes the other's steps.
  await expect(steps.nth(-2)).toHaveAccessibleName(/^step 99998,/);
  await expect(steps.nth(-3)).toHaveAccessibleName(/^step 99996,/);
});

test("a bushy tree is squeezed to fit, and opens at any message", async ({ app }) => {
  await app.goTo(20_000);
  await expect(app.status).toHaveText("paused after 20,000 steps");
  const cut = app.node("more messages").last();
  await expect(cut).toBeAttached();
  await app.observation.getByRole("listbox").press("End");
  await expect(cut).toBeInViewport();
  await app.press("Show from here");
  await expect(app.node(/sent at step 2$/)).toHaveCount(0);
  await app.press("Show the whole tree");
  await expect(app.node(/sent at step 2$/)).toBeVisible();
});

test("beside an unfair run the trees differ", async ({ app }) => {
  await app.load("paper.sill", "both");
  await app.tab("Side by side");
  await app.goTo(60);
  await expect(app.region("Left observation")).toContainText("b: (unfold, (l, ");
  await expect(app.region("Right trace").getByRole("option").last()).toContainText("60");
  await expect(app.region("Right observation")).toContainText("b: ?");
});

test("two fair runs differ in their traces alone", async ({ app }) => {
  await app.load("numbers.sill", "four");
  await app.tab("Side by side");
  await app.choose("Second scheduler", "random");
  await app.runToEnd();
  await expect(app.region("How the runs relate")).toContainText("Permutations of each other: yes");
  await expect(app.region("How the runs relate")).toContainText("Union-equivalent: yes");
  const tree = (side) => app.region(`${side} observation`).locator(".written p:visible");
  await expect(tree("Left")).toHaveText("o: 4");
  await expect(tree("Right")).toHaveText("o: 4");
  await app.region("Left trace").getByRole("listbox").press("Home");
  await expect(app.region("Right trace").getByRole("option", { selected: true })).toBeVisible();
});

const sendIn = (app, side, message) =>
  app.region(`${side} observation`).getByRole("button", { name: message, exact: true }).click();

test("input on either side reaches both runs, and so does taking it back", async ({ app }) => {
  const bothShow = async (text) => {
    for (const side of ["Left", "Right"])
      await expect(app.region(`${side} observation`)).toContainText(text);
    await expect(app.region("How the runs relate")).toContainText(
      "Permutations of each other: yes",
    );
  };
  await app.load("numbers.sill", "double");
  await app.runToEnd();
  await app.press("unfold");
  await app.tab("Side by side");
  await bothShow("i: (unfold, ⊥)");
  await sendIn(app, "Right", "s");
  await bothShow("o: (unfold, (s, (unfold, (s, ⊥))))");
  await sendIn(app, "Left", "unfold");
  await bothShow("i: (unfold, (s, (unfold, ⊥)))");
  await app.goTo(3);
  await expect(app.region("Right observation")).toContainText("i: (unfold, ⊥)");
  await sendIn(app, "Left", "z");
  await app.runToEnd();
  await bothShow("i: (unfold, (z, ⊥))");
});

// A fair run hears `quick` first and an unfair one `slow`, so they number the channels differently.
const TWO_QUESTIONS = `type question = +{ask: &{yes: 1, no: 1}}
proc quick |- q: question = q.ask; case q { yes => close q | no => close q }
proc slow |- q: question = a: 1 <- (close a); wait a; quick()
proc spin |- q: question = fix w. w
proc both |- c: question * question = x <- slow(); send c x; quick()
proc starving |- c: question * question = x <- spin(); send c x; quick()`;

test("input finds its place in a run that met the channels in another order", async ({ app }) => {
  await app.openFile("questions.sill", TWO_QUESTIONS);
  await app.choose("Process", "both");
  await app.tab("Side by side");
  await app.runToEnd();
  await app.region("Left observation").getByRole("button", { name: "yes" }).first().click();
  for (const side of ["Left", "Right"]) {
    await expect(app.region(`${side} observation`)).toContainText("c: ((ask, (yes, *)), (ask, ⊥))");
  }
});

test("input waits for a run that is not ready for it", async ({ app }) => {
  await app.openFile("questions.sill", TWO_QUESTIONS);
  await app.choose("Process", "starving");
  await app.tab("Side by side");
  await app.goTo(20);
  await sendIn(app, "Left", "yes");
  await expect(app.region("How the runs relate")).toContainText("has yet to take 1 input");
  await app.goTo(40);
  await app.choose("Second scheduler", "random");
  await expect(app.region("Right observation")).toContainText("c: (?, (ask, (yes, *)))");
  await expect(app.region("How the runs relate")).not.toContainText("has yet to take");

  await app.choose("Scheduler", "unfair");
  await app.goTo(40);
  await sendIn(app, "Right", "no");
  await expect(app.page.getByText("The first run is not ready for this input yet.")).toBeVisible();
});

test("an arrow from another line keeps clear of the steps that it passes", async ({ app }) => {
  await app.choose("Example", "tour/permutations");
  await app.runToEnd();
  const causality = app.region("Causality");
  await expect(causality.getByRole("option")).toHaveCount(5);
  const grill = await causality.getByRole("option", { name: "grill" }).boundingBox();
  const clearance = (path, box) => {
    const points = Array.from({ length: Math.floor(path.getTotalLength()) }, (_, length) =>
      path.getPointAtLength(length).matrixTransform(path.getScreenCTM()),
    );
    const over = points.filter(({ x }) => box.x <= x && x <= box.x + box.width);
    return box.y - Math.max(...over.map(({ y }) => y));
  };
  const brewToServe = causality.locator(".cause").nth(2);
  expect(await brewToServe.evaluate(clearance, grill)).toBeGreaterThan(0);
});
