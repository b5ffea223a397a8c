// How the tests and the benchmarks launch the browser that setup.sh found or installed.

import { execFileSync } from "node:child_process";

const common = `${import.meta.dirname}/common.sh`;
const found = execFileSync("bash", ["-c", '. "$0" && find_chromium', common], { encoding: "utf8" });

export const launchOptions = { executablePath: found.trim(), args: ["--disable-quic"] };
