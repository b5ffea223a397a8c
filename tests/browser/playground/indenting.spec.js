// A program that is typed without its indentation is laid out as the examples are.

import { expect, read, test } from "./page.js";

const text = async (app) => (await app.editor.locator(".cm-line").allTextContents()).join("\n");

async function typeLines(app, name, lines) {
  const { keyboard } = app.page;
  await app.openFile(name, "\n");
  await app.editor.click();
  await keyboard.press("ControlOrMeta+a");
  for (const [index, line] of lines.entries()) {
    // Enter would accept a completion.
    if (index > 0) for (const key of ["Escape", "Enter"]) await keyboard.press(key);
    await keyboard.type(line.trim());
  }
}

const NESTED = `type pair = &{
  both: +{
    l: 1
  }
}

// Cases within cases.
proc p(i: bit, j: bit)
    |- c: bit =
  case i {
  | o =>
    wait i;
    case j {
    | o => c.o;
      j -> c
    | i => q(j)
    }
  | i => case j {
    | o => q(i, j)
    }
  }`;

const RULES = `rule a: b(X)
    -> exists Y.
    c(X, Y)
init !d, b(1)`;

for (const [name, program] of [
  ["nested.sill", NESTED],
  ["rules.mrs", RULES],
  ["contexts.sill", read("www/examples/contexts.sill").trimEnd()],
]) {
  test(`${name} is indented as it is typed, with no bracket doubled`, async ({ app }) => {
    await typeLines(app, name, program.split("\n"));
    expect((await text(app)).replace(/ +$/gm, "")).toBe(program);
  });
}

test("Enter after `case i {` lines up with the case", async ({ app }) => {
  await typeLines(app, "neg.sill", ["proc neg(i: bit) |- c: bit =", "case i {", "?"]);
  expect(await text(app)).toBe("proc neg(i: bit) |- c: bit =\n  case i {\n  ?\n  }");
});

test("a closing brace that is missing is not taken from the case around it", async ({
  app,
  page,
}) => {
  await app.openFile(
    "p.sill",
    "proc p |- c: 1 =\n  case a {\n  | x =>\n    case b {\n    | y => ?\n  }",
  );
  await app.editor.click();
  for (const key of ["ControlOrMeta+End", "ArrowUp", "End", "Enter", "}"])
    await page.keyboard.press(key);
  expect(await text(app)).toMatch(/y => \?\n {4}\}\n {2}\}$/);
});
