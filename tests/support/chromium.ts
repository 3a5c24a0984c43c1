// A real browser that can reach this machine alone.
import { execFileSync } from "node:child_process";
import { Browser, chromium } from "playwright-core";

import { PATIENCE_MS } from "./project";

export function launchChromium(): Promise<Browser> {
  const program = process.env.INKLING_CHROMIUM ?? "chromium";
  const found = execFileSync("sh", ["-c", 'command -v "$0"', program], { encoding: "utf8" });
  return chromium.launch({
    executablePath: found.trim(),
    timeout: PATIENCE_MS,
    args: ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}
