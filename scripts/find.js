// Where setup.sh found or installed a browser, and where `make cli` put the command line.

import { execFileSync } from "node:child_process";
import { resolve } from "node:path";

const common = `${import.meta.dirname}/common.sh`;

export const find = (browser) =>
  execFileSync("bash", ["-c", `. "$0" && find_${browser}`, common], { encoding: "utf8" }).trim();

const target = process.env.CARGO_TARGET_DIR ?? "target";

export const OVERHEAR = resolve(import.meta.dirname, "..", target, "debug/overhear");
