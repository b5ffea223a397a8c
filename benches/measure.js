// Times a workload natively, through `measure.rs`, and checks its result.

import { execFileSync } from "node:child_process";
import { verify } from "./workloads.js";

let executable;

function build() {
  const args = [
    "bench",
    "--locked",
    "--no-default-features",
    "--bench=measure",
    "--no-run",
    "--message-format=json-render-diagnostics",
  ];
  const output = execFileSync("cargo", args, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  const messages = output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return messages.find((message) => message.target?.name === "measure").executable;
}

export function ask(request) {
  executable ??= build();
  const input = JSON.stringify(request);
  return JSON.parse(execFileSync(executable, { input, encoding: "utf8", maxBuffer: 1 << 30 }));
}

const measured = new Map();

export function measure(workload, record = false) {
  const { name, source, language, depth, steps } = workload;
  const key = `${name} ${record}`;
  if (!measured.has(key)) {
    const answer = ask({ source, options: { language, record, depth }, steps });
    verify(workload, answer);
    measured.set(key, { rate: steps / answer.seconds, peak: answer.peak });
  }
  return measured.get(key);
}
