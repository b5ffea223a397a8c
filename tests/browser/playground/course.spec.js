// The course as a student takes it: checking, hints, and work that is kept.

import { exercises } from "../course.js";
import { expect, Playground, program, test } from "./page.js";

// Users hold this. It must open for ever, so it is never to be regenerated.
const FROZEN_WORK = {
  "overhear.course.v1.say-no":
    '{"source":"proc main |- c: answer = c.yes; ?","solution":"proc main |- c: answer = c.no; close c","hints":1}',
};

const answers = (wanted) => exercises.find(({ id }) => id === wanted).answers;
const panel = (app) => app.region("Exercise");
const solved = (app, count) =>
  expect(app.region("About this example")).toContainText(`${count} of ${exercises.length} solved`);
const restore = (page, text) =>
  page
    .locator("input[type=file]")
    .setInputFiles({ name: "all.json", mimeType: "application/json", buffer: Buffer.from(text) });

test("a student is hinted, refuted and proved, and finds it all again", async ({ app, page }) => {
  await page.goto("#course");
  await expect(page).toHaveURL(/#tour\/close$/);
  await app.choose("Example", "tour/lights");
  await app.press("Check");
  await expect(panel(app)).toContainText("no difference found. It reaches a gap");
  await app.press("Hint 1 of 2");
  await expect(page.getByRole("list", { name: "Hints" }).getByRole("listitem")).toHaveCount(1);

  await app.type(answers("lights").wrong[0]);
  await app.press("Check");
  await expect(panel(app).getByRole("definition")).toHaveText(["c: green", "c: red"]);
  await app.press("Watch it on your program");
  await expect(app.region("Result of the experiment")).toContainText("(green, *)");
  await expect(app.region("Conversation in the experiment")).toContainText("amber");
  await expect(page.getByText("model")).toHaveCount(0);

  await app.type(`${answers("lights").right[0]}\nproc cheat(a: light) |- c: light = model(a)`);
  await expect(panel(app)).not.toContainText("refuted");
  await app.press("Check");
  await expect(panel(app).getByRole("status")).toHaveText("Not checked: fix 1 error first.");
  await solved(app, 0);
  await app.type(answers("lights").right[0]);
  await app.press("Check");
  await expect(panel(app).getByRole("status")).toHaveText("Solved: the goal is proved.");
  await app.press("Continue");
  await expect(page).toHaveTitle(/^Only if both agree/);

  await page.goBack();
  await page.reload();
  await expect(app.editor).toContainText("amber => wait now; c.red");
  await expect(app.button("Hint 2 of 2")).toBeVisible();
  await solved(app, 1);
  await expect(page.getByRole("option", { name: /, edited/ })).toHaveCount(0);
});

test("a rewriting system is held to its questions", async ({ app }) => {
  await app.choose("Example", "tour/lock");
  await app.press("Check");
  await expect(panel(app)).toContainText("one_at_a_time: refuted");
  await app.press("Watch it on your program");
  await expect(app.region("Result of the experiment")).toContainText("inside(ann)");
  await app.type(answers("lock").right[0]);
  await app.press("Check");
  await expect(panel(app).getByRole("status")).toHaveText("Solved: every goal is proved.");
});

test("a program runs, and is shared, with the types that it is given", async ({ app, browser }) => {
  await app.choose("Example", "tour/say-no");
  await app.type("proc main |- c: answer = c.no;");
  await expect(app.page.getByRole("list", { name: "Errors" })).toContainText("1:");
  await app.page.keyboard.insertText(" close c");
  await app.runToEnd();
  await expect(app.observation).toContainText("c: (no, *)");
  const other = new Playground(await browser.newPage());
  await other.visit(await app.share());
  await expect(other.observation).toContainText("c: (no, *)");
  await expect(other.editor).not.toContainText(/law|hint/);
  await other.page.close();
});

test("work of version 1 opens, is saved and restored, and can be erased", async ({ app, page }) => {
  page.on("dialog", (dialog) => dialog.accept());
  await page.evaluate((work) => Object.assign(localStorage, work), FROZEN_WORK);
  await page.reload();
  await app.choose("Example", "tour/say-no");
  await expect(app.editor).toHaveText("proc main |- c: answer = c.yes; ?");
  await solved(app, 1);

  await restore(page, program("saved-course-v1.json"));
  await expect(page.getByRole("alert")).toContainText(
    "In 1 exercise you had written something else",
  );
  await expect(page.getByRole("option", { name: "Just say no, restored" })).toHaveCount(1);
  await expect(app.editor).toHaveText("proc main |- c: answer = c.yes; ?");
  await solved(app, 2);
  await app.press("Bring back my solution");
  await expect(app.editor).toHaveText("proc main |- c: answer = c.no; close c");

  const { text } = await app.download("File", "Save all programs");
  await app.press("Contents");
  await app.press("Erase my progress");
  await solved(app, 0);
  await app.press("Next");
  await expect(app.editor).toHaveText("proc main |- door: 1 = ?");
  await restore(page, text.replace('"hints": 1', '"hints": -1'));
  await expect(page.getByRole("alert")).toContainText("is damaged");
  await restore(page, text);
  await expect(app.editor).toHaveText("proc main |- door: 1 = close door");
  await solved(app, 2);
});

test("the end says what is left, until nothing is", async ({ app, page }) => {
  await app.choose("Example", "tour/end");
  await expect(page.getByText(`You still have ${exercises.length} exercises`)).toBeVisible();
  const work = ({ id, answers }) => [id, { source: null, solution: answers.right[0], hints: 0 }];
  const course = { version: 1, stops: Object.fromEntries(exercises.map(work)) };
  await restore(page, JSON.stringify({ ...JSON.parse(program("saved-course-v1.json")), course }));
  await expect(page.getByText("Course complete.")).toBeVisible();
});

test("an answer that another tab wrote meanwhile is kept too", async ({ app, page, context }) => {
  await app.choose("Example", "tour/first-close");
  const other = new Playground(await context.newPage());
  await other.visit("#tour/first-close");
  await other.type("// theirs");
  await other.press("Next");
  await app.type("// ours");
  await expect(page.getByRole("option", { name: /from another tab/ })).toHaveCount(1);
  await app.choose("Example", { label: "Your first close, from another tab" });
  await expect(app.editor).toHaveText("// theirs");
});
