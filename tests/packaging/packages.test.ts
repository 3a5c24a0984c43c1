// Each way of installing Inkling gives a program that works away from the checkout.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";

import { packaged, PATIENCE_MS, ROOT, scratchFolder } from "../support/project";

const RUNTIMES = /^(libc|libm|libstdc\+\+|libgcc_s|ld-linux[-\w]*)\.so/;
const FROM_GIT = { skip: !process.env.INKLING_TEST_FROM_GIT && "needs scripts/test --from-git" };

function run(program: string, ...args: string[]): string {
  return execFileSync(program, args, { encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 26 });
}

/** Opens a document of a bundled language over LSP, and gives each token's type. */
async function tokenTypes(program: string, text: string): Promise<(string | undefined)[]> {
  const folder = scratchFolder();
  const server = spawn(program, [], { cwd: folder, env: { HOME: folder }, timeout: PATIENCE_MS });
  const exit = once(server, "exit");
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.onClose(() => connection.dispose());
  connection.listen();

  const { capabilities } = await connection.sendRequest<{
    capabilities: { semanticTokensProvider: { legend: { tokenTypes: string[] } } };
  }>("initialize", { processId: null, rootUri: null, capabilities: {} });
  await connection.sendNotification("initialized", {});
  const uri = pathToFileURL(path.join(folder, "a.fun")).href;
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "", version: 1, text },
  });
  const { data } = await connection.sendRequest<{ data: number[] }>(
    "textDocument/semanticTokens/full",
    { textDocument: { uri } },
  );
  await connection.sendRequest("shutdown");
  await connection.sendNotification("exit");
  assert.deepEqual(await exit, [0, null]);

  const legend = capabilities.semanticTokensProvider.legend.tokenTypes;
  return data.filter((_, index) => index % 5 === 3).map((type) => legend[type]);
}

async function checkProgram(program: string): Promise<void> {
  const types = await tokenTypes(program, "if true then 1 else 2\n");
  assert.deepEqual(types, ["keyword", "keyword", "keyword", "number", "keyword", "number"]);
  assert.ok(fs.statSync(program).size < 10_000_000);
  const needed = run("objdump", "-p", program).matchAll(/NEEDED\s+(\S+)/g);
  const libraries = Array.from(needed, (match) => match[1] ?? "");
  assert.ok(libraries.includes("libc.so.6"));
  for (const library of libraries) assert.match(library, RUNTIMES);
}

/** Builds a copy of a CMake project, and runs the tests that it declares. */
function checkProject(folder: string, option: string): void {
  const source = scratchFolder();
  const build = path.join(source, "build");
  fs.cpSync(path.join(ROOT, folder), source, { recursive: true });
  run("cmake", "-S", source, "-B", build, "-G", "Ninja", option);
  run("cmake", "--build", build);
  run("ctest", "--test-dir", build, "--no-tests=error", "--output-on-failure");
}

/** Gives the prefix. */
function installLibrary(): string {
  const prefix = scratchFolder();
  const build = path.join(ROOT, "build/release");
  run("cmake", "--install", build, "--component", "library", "--prefix", prefix);
  return prefix;
}

test("the tarball serves a document", async () => {
  const folder = scratchFolder();
  run("tar", "-xf", packaged(".tar.gz"), "-C", folder, "--strip-components=1");
  await checkProgram(path.join(folder, "bin/inkling"));
});

test("the .deb serves a document, and depends on the runtimes alone", async () => {
  const folder = scratchFolder();
  run("dpkg-deb", "--extract", packaged(".deb"), folder);
  await checkProgram(path.join(folder, "usr/bin/inkling"));
  for (const dependency of run("dpkg-deb", "--field", packaged(".deb"), "Depends").split(", ")) {
    assert.match(dependency, /^(libc6|libgcc-s1|libstdc\+\+6) /);
  }
});

test("the extension has the server's version", () => {
  const version = /\d+\.\d+\.\d+/;
  assert.equal(
    version.exec(path.basename(packaged(".vsix")))?.[0],
    version.exec(run(path.join(ROOT, "build/release/bin/inkling"), "--version"))?.[0],
  );
});

test("an install can be moved, and another project finds inkling::core in it", async () => {
  const folder = scratchFolder();
  run(path.join(ROOT, "scripts/install"), "--prefix", path.join(folder, "first"));
  const prefix = path.join(folder, "moved");
  fs.renameSync(path.join(folder, "first"), prefix);
  await checkProgram(path.join(prefix, "bin/inkling"));
  checkProject("examples/custom-link", `-DCMAKE_PREFIX_PATH=${prefix}`);
});

test("programs written against 0.1.0 build with the installed library", () => {
  const prefix = installLibrary();
  checkProject("tests/compatibility/0.1.0/custom-link", `-DCMAKE_PREFIX_PATH=${prefix}`);
  const headers = path.join(ROOT, "tests/compatibility/0.1.0/stable_headers.cpp");
  run("g++", "-std=c++20", "-fsyntax-only", `-I${prefix}/include/inkling`, headers);
});

test("the installed library has no header of the readers, and no assertion", () => {
  const files = run("find", installLibrary(), "-type", "f").split("\n");
  assert.deepEqual(
    files.filter((file) => /core\/grammar\/\w+\//.test(file)),
    [],
  );
  const library = files.find((file) => file.endsWith("libinkling_core.a"));
  assert.ok(library);
  assert.doesNotMatch(run("nm", "--undefined-only", library), /__assert_fail/);
});

test("an install from a clone of a git URL serves a document", FROM_GIT, async () => {
  const clone = scratchFolder();
  const prefix = scratchFolder();
  run("git", "clone", pathToFileURL(ROOT).href, clone);
  run(path.join(clone, "scripts/install"), "--prefix", prefix);
  fs.rmSync(clone, { recursive: true });
  await checkProgram(path.join(prefix, "bin/inkling"));
});

test("another project gets inkling::core by FetchContent", FROM_GIT, () => {
  checkProject("examples/custom-link", `-DINKLING_GIT_URL=${pathToFileURL(ROOT).href}`);
});
