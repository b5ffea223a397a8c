// The element's attributes, its text, its buttons and its events.

import {
  button,
  CLOCK,
  demo,
  editor,
  expect,
  expectHeard,
  HELLO,
  html,
  observation,
  retype,
  SCRIPT,
  source,
  test,
} from "./embed-host.js";

const AWKWARD = `type menu = &{not: 1, copy: 1}
proc serve |- m: menu =
  case m { not => close m | copy => close m }
proc main |- c: +{hello: 1} = m <- serve(); m.not; c.hello; m -> c`;
const indented = AWKWARD.replace(/^/gm, "\t  ");
const escaped = AWKWARD.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

test("a program survives however its author wrote it", async ({ open }) => {
  const ways = [
    AWKWARD,
    `\r\n${indented.replaceAll("\n", "\r\n")}\r\n  `,
    indented.trimStart(),
    escaped,
    `\n  <pre>\n${indented}\n  </pre>\n`,
    `<pre><button>Copy</button><code>${escaped}\n</code></pre>`,
    `<script type="text/plain">\n${indented}\n</script>`,
    escaped.replaceAll("\n", "<br>").replaceAll("  ", "&nbsp; "),
  ];
  const body =
    ways.map((text) => demo("autorun", text)).join("") + demo('autorun src="p.sill"', "");
  const demos = await open(html(body), {
    "p.sill": Buffer.from(`\ufeff${AWKWARD}\r\n`, "utf16le"),
  });
  await expect(demos).toHaveCount(ways.length + 1);
  for (const each of await demos.all()) {
    await expectHeard(each);
    expect(await source(each)).toBe(AWKWARD);
  }
});

test("a letter with its accent is one name, however it was typed", async ({ open }) => {
  const text =
    "proc main |- c: +{caf\u00e9: 1} = c.cafe\u0301; \u0915\u093f: 1 <- close \u0915\u093f; \u0915\u093f -> c";
  const only = await open(html(demo("autorun", text), `<meta charset="utf-8">${SCRIPT}`));
  await expectHeard(only, "(caf\u00e9, *)");
});

test("Step, Run, Pause and Reset drive the run, and Run goes `steps` further", async ({ open }) => {
  const demos = await open(html(demo('steps="5"', CLOCK) + demo("", CLOCK)));
  const [bounded, endless] = await demos.all();
  await button(bounded, "Step").click();
  await expectHeard(bounded, "(unfold, ?)");
  await button(bounded, "Run").click();
  await expect(bounded).toContainText("paused after 6 steps");
  await expect(bounded.getByRole("region", { name: "Trace" })).toContainText("⊕R");
  await button(bounded, "Reset").click();
  await expect(observation(bounded)).not.toContainText("unfold");
  await endless.scrollIntoViewIfNeeded();
  await button(endless, "Run").click();
  await expectHeard(endless, "tick");
  await button(endless, "Pause").click();
  await expect(endless).toContainText("paused after");
});

test("attributes choose the language, the process, the scheduler and exactness", async ({
  open,
}) => {
  const both = `proc spin |- a: 1 = fix w. w
    proc ticker(a: 1) |- b: rec t. +{l: t} = fix p. send b unfold; b.l; p
    proc both |- b: rec t. +{l: t} = a <- spin(); ticker(a)\n${HELLO}`;
  const body = ['scheduler="fair"', 'scheduler="unfair"', "exact"].map((more) =>
    demo(`proc="both" steps="12" autorun ${more}`, both),
  );
  const boil = "rule boil: water -> tea init water";
  body.push(demo('language="mrs" autorun', boil), demo('src="boil.mrs" autorun', ""));
  const [fair, unfair, exact, ...kettles] = await (
    await open(html(body.join("")), { "boil.mrs": boil })
  ).all();
  await expectHeard(fair, "(unfold, (l,");
  await unfair.scrollIntoViewIfNeeded();
  await expect(unfair).toContainText("paused after 12 steps");
  await expect(observation(unfair)).not.toContainText("unfold");
  await expectHeard(exact, "μx. (unfold, (l, x))");
  for (const kettle of kettles) await expectHeard(kettle, "tea");
});

test("views are the ones asked for", async ({ open }) => {
  const views = ["Configuration", "Schedule", "Network", "Causality", "Derivation"];
  const only = await open(html(demo(`autorun views="${views.join(" ").toLowerCase()}"`)));
  for (const name of views)
    await expect(only.getByRole("region", { name, exact: true })).toBeVisible();
  await expect(observation(only)).toHaveCount(0);
});

test("a reader goes back, changes the scheduler, and sees two side by side", async ({ open }) => {
  const clocks = "rule tick: l -> l, ticked rule tock: r -> r, tocked init l, r";
  const only = await open(
    html(demo('language="mrs" steps="4" autorun views="side-by-side"', clocks)),
  );
  const [left, right] = ["Left", "Right"].map((side) =>
    only.getByRole("region", { name: `${side} observation` }),
  );
  await expect(left).toContainText(/ticked.*tocked/s);
  await expect(right).toContainText(/t.cked\s*×\s*4/);
  await expect(only).toContainText("Permutations of each other so far");
  await button(only, "Back").click();
  await expect(only).toContainText("at step 3 of 4");
  await only.getByRole("combobox", { name: "Scheduler", exact: true }).selectOption("unfair");
  await expect(left).toContainText(/t.cked\s*×\s*4/);
});

test("a demo that only declares types offers no run and reports no error", async ({ open }) => {
  const only = await open(html(demo("autorun", "type t = 1")));
  await expect(editor(only)).toBeVisible();
  await expect(button(only, "Run")).toHaveCount(0);
  await expect(only.getByRole("alert")).toHaveCount(0);
});

test("a pair is compared, and a system analyzed", async ({ open }) => {
  const source = "proc p |- c: 1 = close c  proc q |- c: 1 = p()  proc r |- c: 1 = r()";
  const coin = "rule h: coin -> up rule t: coin -> down init coin";
  const body =
    demo('compare="p q" autorun', source) +
    demo('compare="p, r"', source) +
    demo('language="mrs" views="analyze" autorun', coin);
  const [alike, apart, analyzed] = await (await open(html(body))).all();
  await expect(alike).toContainText(/congruent/i);
  await apart.scrollIntoViewIfNeeded();
  await button(apart, "Compare").click();
  await expect(apart).toContainText(/distinguished/i);
  await analyzed.scrollIntoViewIfNeeded();
  await expect(analyzed).toContainText(/interference-free\W*no/i);
});

test("preludes are shared, unseen and unedited, and errors keep their places", async ({ open }) => {
  const body =
    demo('prelude="#say types" autorun', "proc last |- c: greeting = say()") +
    demo('id="say" prelude="types"', "proc say |- c: greeting = c.hello; close c") +
    '<pre id="types" hidden>type greeting = +{hello: 1}</pre>';
  const [user, lender] = await (await open(html(body))).all();
  await expectHeard(user);
  await expect(editor(user)).toHaveText("proc last |- c: greeting = say()");
  await retype(lender, "nonsense");
  await retype(user, "proc last |- c: greeting = shout()");
  await expect(user.locator(".cm-lintRange-error")).toContainText("shout");
  await expect(user.getByRole("list", { name: "Errors" })).toContainText("1:28");
  await retype(user, "proc again |- c: greeting = say()");
  await button(user, "Run").click();
  await expectHeard(user);
});

test("edits are kept only if asked, and the original can be restored", async ({ page, open }) => {
  const demos = await open(
    html(["persist", "persist", "", "readonly"].map((each) => demo(`views="" ${each}`)).join("")),
  );
  const [kept, twin, fleeting, fixed] = await demos.all();
  for (const each of [kept, fleeting]) await retype(each, CLOCK);
  await editor(fixed).pressSequentially("x");
  expect(await source(fixed)).toBe(HELLO);
  await page.reload();
  await expect(editor(kept)).toHaveText(CLOCK);
  for (const each of [twin, fleeting]) await expect(editor(each)).toHaveText(HELLO);
  await button(kept, "Restore the original").click();
  await expect(editor(kept)).toHaveText(HELLO);
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
  await button(kept, "Bring back my edits").click();
  await expect(editor(kept)).toHaveText(CLOCK);
});

test("edits that version 1 kept are still read", async ({ page, open }) => {
  const stored = {
    "overhear-demo:v1:week1": "// named",
    "overhear-demo:v1:/notes.html#ex": "// by id",
    "overhear-demo:v1:/notes.html#ktr348.0": "// by text",
  };
  await page.addInitScript((stored) => Object.assign(localStorage, stored), stored);
  const demos = await open(
    html(demo("persist") + demo('persist="week1"') + demo('persist id="ex"')),
  );
  await expect
    .poll(() => demos.evaluateAll((all) => all.map((each) => each.source)))
    .toEqual(["// by text", "// named", "// by id"]);
});

test("an author's mistake is named in the demo, which still shows its program", async ({
  open,
}) => {
  const mistakes = {
    'scheduler="fiar"': "“fiar” is no value of scheduler",
    'views="trees"': "“trees” is no value of views",
    'steps="-3"': "“-3” is no value of steps",
    'compare="main"': "two processes",
    'prelude="nowhere"': "“nowhere” is missing",
    'src="gone.sill"': "Could not load gone.sill: the server said 404",
    'proc="mian"': "mian",
  };
  const demos = await open(
    html(
      Object.keys(mistakes)
        .map((each) => demo(each))
        .join(""),
    ),
  );
  for (const [index, message] of Object.values(mistakes).entries()) {
    await demos.nth(index).scrollIntoViewIfNeeded();
    await expect(demos.nth(index).getByRole("alert")).toContainText(message);
    await expect(
      demos.nth(index).getByText("c.hello").filter({ visible: true }).first(),
    ).toBeVisible();
  }
});

test("events tell the page what happens", async ({ page, open }) => {
  await page.addInitScript(() => {
    window.heard = {};
    for (const name of ["ready", "edit", "check", "progress", "error"]) {
      document.addEventListener(`overhear-${name}`, ({ detail }) =>
        Object.assign(heard, { [name]: detail }),
      );
    }
  });
  const only = await open(html(demo("autorun")));
  const heard = expect.poll(() => page.evaluate(() => window.heard));
  await heard.toMatchObject({
    ready: null,
    check: { diagnostics: [] },
    progress: { status: "finished", steps: 2 },
  });
  await retype(only, "proc");
  await heard.toMatchObject({ edit: { source: "proc" }, check: { diagnostics: [{ line: 1 }] } });
  await only.evaluate((element) => element.setAttribute("seed", "x"));
  await heard.toMatchObject({ error: { message: expect.stringContaining("seed") } });
});

test("the playground opens on the program, its prelude and its step", async ({
  page,
  open,
  baseURL,
}) => {
  const script = `<script src="overhear.js" data-playground="${baseURL}"></script>`;
  const body = `<pre id="clock" hidden>${CLOCK}</pre>${demo('prelude="clock" steps="4" autorun', "// mine")}`;
  const only = await open(html(body, script));
  await expect(only).toContainText("paused after 4 steps");
  const [playground] = await Promise.all([
    page.waitForEvent("popup"),
    only.getByRole("link", { name: "Open in the playground" }).click(),
  ]);
  await expect(editor(playground)).toContainText(/proc clock.*\/\/ mine/);
  await expect(observation(playground)).toContainText("(unfold, (tick, (unfold, ?)))");
});
