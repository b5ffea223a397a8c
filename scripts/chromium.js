// How the tests and the benchmarks launch Chromium.

import { find } from "./find.js";

export const launchOptions = { executablePath: find("chromium"), args: ["--disable-quic"] };
