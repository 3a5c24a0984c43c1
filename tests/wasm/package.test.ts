// The npm package, installed away from the checkout, beside the native program.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";

import { packaged, PROGRAM, ROOT, scratchFolder } from "../support/project";

const folder = scratchFolder();
const install = ["install", "--offline", "--no-audit", "--no-fund", "--prefix", folder];
execFileSync("npm", [...install, packaged(".tgz", "wasm")], { stdio: "pipe" });
const installed = path.join(folder, "node_modules/.bin/inkling");

function outcome(program: string, words: string[]) {
  const options = { cwd: ROOT, encoding: "utf8", maxBuffer: 1 << 28 } as const;
  const { status, stdout, stderr } = spawnSync(program, words, options);
  return { status, stdout, stderr };
}

test("the package has the program's version", () => {
  const manifest = path.join(folder, "node_modules/inkling-wasm/package.json");
  const { version } = JSON.parse(fs.readFileSync(manifest, "utf8")) as { version: string };
  assert.equal(outcome(installed, ["--version"]).stdout, `inkling ${version}\n`);
});

// Sizes are 32 bits wide here, and the C++ library is another.
test("it prints what the native program prints", () => {
  const samples = execFileSync("git", ["ls-files", "examples", "grammars"], { cwd: ROOT })
    .toString()
    .trim()
    .split("\n");
  for (const command of ["tokenize", "parse", "names", "check"]) {
    const words = [command, "--format", "jsonl", ...samples];
    const native = outcome(PROGRAM, words);
    assert.ok(command === "check" || native.stdout.length > 1000, native.stderr);
    assert.deepEqual(outcome(installed, words), native, command);
  }
});
