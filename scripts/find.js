// Where setup.sh found or installed a browser.

import { execFileSync } from "node:child_process";

const common = `${import.meta.dirname}/common.sh`;

export const find = (browser) =>
  execFileSync("bash", ["-c", `. "$0" && find_${browser}`, common], { encoding: "utf8" }).trim();
