// The TextMate grammars, in Shiki: with VS Code's own regular expressions, and with JavaScript's.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { test } from "node:test";
import { createHighlighter, createJavaScriptRegexEngine } from "shiki";
import { ROOT } from "../package/outside.js";

const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const grammars = ["sill", "mrs", "markdown"].map((name) =>
  JSON.parse(read("editors/grammars", `${name}.tmLanguage.json`)),
);
const options = { langs: [...grammars, "markdown"], themes: ["min-light"] };
const oniguruma = await createHighlighter(options);
const native = await createHighlighter({ ...options, engine: createJavaScriptRegexEngine() });

/** Each token that is not blank, with its innermost scope. */
function scopes(text, lang, highlighter = oniguruma) {
  const asked = { lang, theme: "min-light", includeExplanation: "scopeName", tokenizeTimeLimit: 0 };
  const tokens = highlighter.codeToTokensBase(text, asked).flat();
  return tokens
    .flatMap(({ explanation = [] }) => explanation)
    .map(({ content, scopes }) => [content.trim(), scopes.at(-1).scopeName])
    .filter(([content]) => content);
}

const having = (found, scope) =>
  found.flatMap(([content, name]) => (name.startsWith(scope) ? [content] : [])).join(" ");

const CASES = [
  ["sill", "type ty'pe = +{close: 1, proc': ρx.x}", "storage", "type"],
  [
    "sill",
    "proc é(i: 1) |- o: 1 = o.close; wait i; close o // send",
    "keyword.control",
    "wait close",
  ],
  ["sill", "o.wait; case i { send => fix f.f | b ⇒ ? }", "constant", "wait send b ?"],
  ["sill", "law law(law: 1) ⊢ o: 1 = law -> o !~ send law x; law", "storage", "law"],
  ["sill", "x <- nil[list[A]](); f(x) <= g", "entity.name.function", "nil f"],
  ["sill", "a->o; A -o B ≈ C", "keyword.operator", "-> -o ≈"],
  ["mrs", "rule r: reach(rule, init), never -> mod\nreach x: p", "storage.type", "rule reach"],
  ["mrs", "init mod\nrule r: p(X  mod 2, mod), (X) mod Y = 0", "keyword.operator.word", "mod mod"],
  ["mrs", "rule r: ∀x. P(Xs', F(a)) -> exists y, z. q(Ünï)", "variable", "x Xs' y z Ünï"],
  ["mrs", "init $p(a1, $), 3 * !q(10)", "storage.modifier", "$ !"],
  ["mrs", "rule r: p(a\nrule s: q -> ()", "entity.name.type", "r s"],
  [
    "markdown",
    "```sill prelude\nproc p\n```\nproc q\n\n~~~{.mrs #a}\ninit a\n~~~",
    "storage",
    "proc init",
  ],
  [
    "markdown",
    "- ```SILL\n  type t\n  ```\n\n> ```mrs\n> rule r\n> ```\n\ntype u",
    "storage",
    "type rule",
  ],
  ["markdown", "```silly\nproc p\n```\n\n````text\n```sill\nproc p\n```\n````", "storage", ""],
];

for (const [lang, text, scope, wanted] of CASES) {
  test(`${scope} in ${JSON.stringify(text)}`, () => {
    assert.equal(having(scopes(text, lang), scope), wanted);
  });
}

test("every example has its declarations and comments found, by both engines", () => {
  const examples = readdirSync(join(ROOT, "www/examples"), { recursive: true });
  const programs = examples.filter((name) => /\.(sill|mrs)$/.test(name));
  assert.ok(programs.length > 40);
  const DECLARES = /^(type|proc|assume|context|law|rule|init|reach|never|eventually)\b/gm;
  for (const name of programs) {
    const [text, lang] = [read("www/examples", name), extname(name).slice(1)];
    const found = scopes(text, lang);
    const all = (pattern) => (text.match(pattern) ?? []).map((each) => each.trim()).join(" ");
    assert.equal(having(found, "storage.type"), all(DECLARES), name);
    assert.equal(having(found, "comment"), all(/\/\/.*/g), name);
    assert.deepEqual(scopes(text, lang, native), found, name);
  }
});
