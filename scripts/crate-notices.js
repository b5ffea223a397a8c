// crate-notices.js TARGET: prints the licences of the crates in that target's build, as Markdown.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const WASM = "wasm32-unknown-unknown";

export function crateNotices(target = WASM) {
  const metadata = ["metadata", "--format-version=1", "--locked", `--filter-platform=${target}`];
  if (target === WASM) metadata.push("--no-default-features");
  const { packages, resolve } = JSON.parse(execFileSync("cargo", metadata, { maxBuffer: 1 << 26 }));
  const find = (list, id) => list.find((each) => each.id === id);
  const isMacro = (id) =>
    find(packages, id).targets.some(({ kind }) => kind.includes("proc-macro"));
  const linked = new Set([resolve.root]);
  for (const id of linked) {
    for (const { pkg, dep_kinds } of find(resolve.nodes, id).deps) {
      if (dep_kinds.some(({ kind }) => kind === null) && !isMacro(pkg)) linked.add(pkg);
    }
  }
  return packages
    .filter(({ id }) => linked.has(id) && id !== resolve.root)
    .map(notice)
    .join("");
}

/** A crate that offers a choice is taken under the MIT licence. Some ship no text. */
function notice({ name, version, license, manifest_path }) {
  const folder = dirname(manifest_path);
  const files = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  const mit = files.filter((file) => /mit/i.test(file) && !license.includes(" AND "));
  const texts = (mit.length ? mit : files).map((file) => readFileSync(join(folder, file), "utf8"));
  return `\n## ${name} - ${version} (${license})\n${texts.map((text) => `\n${text.trim()}\n`).join("")}`;
}

if (process.argv[1] === import.meta.filename) console.log(crateNotices(process.argv[2]));
