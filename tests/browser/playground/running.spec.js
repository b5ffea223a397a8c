// Running a program, and moving about in its run.

import { stops } from "../course.js";
import { expect, Playground, read, test } from "./page.js";

const FOUR = "o: (unfold, (s, (unfold, (s, (unfold, (s, (unfold, (s, (unfold, (z, *))))))))))";

test.describe("a first visit", () => {
  test.use({ reducedMotion: "no-preference" });

  test("opens on an example that plays by itself, and then pauses", async ({ app }) => {
    await expect(app.status).toHaveText(/running/);
    await expect(app.status).toHaveText(/paused/);
    expect(await app.observation.getByRole("option").count()).toBeGreaterThan(20);
  });
});

test("a program that is typed runs, and runs again", async ({ app }) => {
  await app.tab("Trace");
  await app.type("proc main |- c: +{hi: 1} = c.hi; close c");
  for (const _ of ["first", "second"]) {
    await app.press("Run");
    await expect(app.status).toHaveText("finished after 2 steps");
    await expect(app.observation).toContainText("c: (hi, *)");
    await expect(app.trace.getByRole("option")).toHaveCount(2);
  }
});

test("an empty program says that it has nothing to run", async ({ app, page }) => {
  await app.editor.press("ControlOrMeta+a");
  await app.editor.press("Delete");
  await app.press("Run");
  await expect(page.getByRole("alert")).toContainText(/no process/);
  await app.type("proc main |- c: 1 = close c");
  await app.press("Run");
  await expect(app.observation).toContainText("c: *");
});

test("a process that reaches an assumption is refused", async ({ app, page }) => {
  await app.type("assume p |- c: 1\nproc main |- c: 1 = p()");
  await app.press("Run");
  await expect(page.getByRole("alert")).toContainText(/assume/);
});

test("Step, Back and Reset move one run", async ({ app }) => {
  await app.load("paper.sill", "succ");
  await app.tab("Trace");
  await app.press("Step");
  await expect(app.observation).toContainText("o: (unfold, ?)");
  await app.press("Step");
  await expect(app.observation).toContainText("o: (unfold, (s, ⊥))");
  await expect(app.observation).toContainText("i: ⊥");
  await app.press("Back");
  await expect(app.status).toHaveText("at step 1 of 2");
  await app.press("Reset");
  await expect(app.trace).toContainText("No steps yet");
});

test("every view follows the timeline", async ({ app, page }) => {
  await app.load("numbers.sill", "four");
  await app.runToEnd();
  await expect(app.observation).toContainText(FOUR);
  const timeline = page.getByRole("slider", { name: "Timeline" });
  for (const view of ["Configuration", "Schedule", "Network", "Causality"]) {
    await app.tab(view);
    await timeline.fill("39");
    await expect(app.observation).toContainText(FOUR);
    const atTheEnd = await app.region(view).ariaSnapshot();
    await timeline.fill("1");
    await expect(app.observation).toContainText("o: ?");
    await expect.poll(() => app.region(view).ariaSnapshot()).not.toBe(atTheEnd);
  }
});

test("an endless run pauses, and its repeats are folded", async ({ app }) => {
  await app.load("paper.sill", "omega");
  await app.choose("Speed", "5,000 a second");
  await app.press("Run");
  await expect(app.status).toHaveText(/running: \d+,\d+ steps/);
  await app.press("Pause");
  await expect(app.status).toHaveText(/paused/);
  await app.goTo(3000);
  await expect(app.observation).toContainText("×1,000");
  expect(await app.observation.getByRole("option").count()).toBeLessThan(8);
  await app.toggle("Hide unfold");
  await expect(app.node("unfold")).toHaveCount(0);
  await expect(app.node("label s")).toHaveCount(1);
});

test("recording pauses at its limit, and every row of the trace is in reach", async ({
  app,
  page,
}) => {
  test.slow();
  await app.load("paper.sill", "spin");
  await app.tab("Trace");
  await app.choose("Speed", "full speed");
  await app.press("Run");
  await expect(page.getByRole("alert")).toContainText("limit of 10,000,000 steps", {
    timeout: 120_000,
  });
  await expect(app.row(10_000_000)).toBeInViewport();
  await app.trace.getByRole("listbox").press("Home");
  await expect(app.row(1)).toBeInViewport();
  await app.goTo(5_000_000);
  await expect(app.row(5_000_000)).toContainText("proc(");
  await app.row(5_000_000).hover();
  // Further than the span that the scrollbar covers.
  await expect(async () => {
    await page.mouse.wheel(0, 9000);
    const row = app.trace.getByRole("option").first();
    expect(Number(await row.getAttribute("aria-posinset"))).toBeGreaterThan(5_003_000);
  }).toPass({ intervals: [50] });
  expect(await app.trace.getByRole("option").count()).toBeLessThan(60);
});

test("a jump asks for the trace once, since each time is a replay", async ({ app, page }) => {
  await app.load("paper.sill", "both");
  await app.tab("Trace");
  await app.goTo(50_000);
  await expect(app.row(50_000)).toContainText("proc(");
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    window.asked = [];
    Worker.prototype.postMessage = function (request) {
      window.asked.push(request.method);
      postMessage.call(this, request);
    };
  });
  await app.goTo(20_000);
  await expect(app.row(20_000)).toContainText("proc(");
  expect(
    await page.evaluate(() => window.asked.filter((method) => method === "trace")),
  ).toHaveLength(1);
});

test("a jump is one round trip: the views ask before the engine has answered", async ({
  app,
  page,
}) => {
  await app.load("paper.sill", "both");
  await app.goTo(50_000);
  await app.tab("Trace");
  await expect(app.row(50_000)).toContainText("proc(");
  await expect(app.observation).toContainText("×8,333");
  const asked = await page.getByRole("slider").evaluate((slider) => {
    const { postMessage } = Worker.prototype;
    const methods = [];
    return new Promise((resolve) => {
      Worker.prototype.postMessage = function (request) {
        methods.push(request.method);
        this.addEventListener("message", () => resolve([...methods]), { capture: true });
        postMessage.call(this, request);
      };
      slider.value = 20_000;
      slider.dispatchEvent(new Event("input"));
    });
  });
  expect(asked.toSorted()).toEqual(["applicable", "approach", "observation", "trace"]);
  await expect(app.row(20_000).locator(".now")).toBeVisible();
  await expect(app.observation).toContainText("×3,333");
});

test("a long schedule comes to be drawn in full", async ({ app, page }) => {
  await app.goTo(5000);
  await app.tab("Schedule");
  const rows = (name) => page.getByRole("table", { name }).locator("tbody tr");
  await expect(rows("Owed")).toHaveCount(20);
  await expect(rows("Paid")).toHaveCount(8);
  await expect(app.region("Schedule")).toHaveAttribute("aria-busy", "false");
});

test("the unfair scheduler starves the ticker, and the fair one does not", async ({ app }) => {
  await app.load("paper.sill", "both");
  await app.goTo(300);
  await expect(app.observation).toContainText("b: (unfold, (l, ");
  await app.choose("Scheduler", "unfair");
  await app.goTo(300);
  await expect(app.status).toHaveText("paused after 300 steps");
  await expect(app.observation).toContainText("b: ?");
});

test("the exact switch draws a back edge, or says that it found none", async ({ app }) => {
  await app.load("paper.sill", "both");
  await app.toggle("Exact");
  await expect(app.observation).toContainText("b: μx. (unfold, (l, x))");
  await expect(app.observation.locator("path.loop")).toHaveCount(1);
  await app.choose("Process", "spin");
  await expect(app.observation).toContainText("a: ⊥");
  await app.load("numbers.sill", "naturals");
  await app.toggle("Exact");
  await expect(app.observation).toContainText("only the prefix", { timeout: 60_000 });
});

test("a rewriting system shows its multiset", async ({ app }) => {
  await app.load("queue.mrs");
  await app.runToEnd();
  await expect(app.observation.getByRole("listitem")).toHaveText([
    "que(q', cell(1, z#1))",
    "que(q, cell(0, q'))",
    "que(z#1, $)",
  ]);
});

test("every example opens on its view without an error", async ({ app, page }) => {
  test.slow();
  const gallery = JSON.parse(read("www/examples/gallery.json"));
  const arrived = async ({ title, file, language = file.split(".")[1], ...example }) => {
    const { text = "", view = language === "sill" ? "conversation" : "trace" } = example;
    await expect(app.region("About this example")).toContainText(
      `${title} ${text.replaceAll("`", "")}`,
    );
    const tab = page.getByRole("tab", { name: view.replaceAll("-", " ") });
    await expect(tab).toHaveAttribute("aria-selected", "true");
    await app.tab("Watch");
    await expect(app.status).toHaveText(/^ready|^waiting for input$|after 0 steps|no run/);
    await expect(page.getByRole("list", { name: "Errors" })).toHaveCount(0);
  };
  for (const example of gallery.toReversed()) {
    await app.choose("Example", `gallery/${example.id}`);
    await arrived(example);
  }
  await app.press("Course");
  for (const stop of stops) {
    await arrived(stop);
    if (stop !== stops.at(-1)) await app.press("Next");
  }
  await expect(app.button("Next")).toBeDisabled();
});

test("the language reference is a click away", async ({ page }) => {
  await new Playground(page).visit();
  await page.getByRole("link", { name: "Language" }).click();
  await expect(page.getByRole("main")).toContainText("corec");
});

test("a step's number can be typed while the run goes on", async ({ app, page }) => {
  await app.load("paper.sill", "omega");
  await app.choose("Speed", "200 a second");
  await app.press("Run");
  const field = page.getByRole("spinbutton", { name: "Go to step" });
  await field.fill("7");
  const before = await app.status.innerText();
  await expect(app.status).not.toHaveText(before);
  await field.press("Enter");
  await expect(app.status).toHaveText(/(at step|after) 7 /);
});
