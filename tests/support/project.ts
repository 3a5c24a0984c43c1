// What the editor tests and the packaging checks share: paths, scratch folders and waiting.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { setTimeout as pause } from "node:timers/promises";

export const ROOT = path.resolve(__dirname, "../..");
/** Generous, since it only runs out when a test fails, and the machine may be busy. */
export const PATIENCE_MS = Number(process.env.INKLING_PATIENCE_MS ?? 120_000);

/** The `inkling` that tests start. As in program.h, a variable may name another. */
export const PROGRAM = process.env.INKLING_PROGRAM ?? path.join(ROOT, "build/release/bin/inkling");
/** The target whose VSIX the editor tests install, unless it is this machine's own. */
export const TEST_TARGET = process.env.INKLING_TEST_TARGET;
/** As in scripts/lib/wasm.sh. */
export const WASM_PACKAGE =
  process.env.INKLING_WASM_PACKAGE ?? path.join(ROOT, "build/wasm/package");

const OTHER_NAMES: Record<string, string[]> = {
  "linux-x64": ["linux-x86_64", "_amd64"],
  "linux-arm64": ["linux-aarch64", "_arm64"],
};

// A signal would otherwise skip the exit handlers, which stop editors and remove folders.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

/** Three lines that the product has never seen. */
export const BREW_GRAMMAR = `%language brew
%files "*.brew"
%specials "steep" "strain" "pour" "->" ":"
`;

/** The file in dist/ whose name ends so, for one target. A name may have the system's own word. */
export function packaged(ending: string, target = `${process.platform}-${process.arch}`): string {
  const folder = path.join(ROOT, "dist");
  const words = [target, ...(OTHER_NAMES[target] ?? [])];
  const name = (fs.existsSync(folder) ? fs.readdirSync(folder) : []).find(
    (file) => file.endsWith(ending) && words.some((word) => file.includes(word)),
  );
  assert.ok(name, `There is no dist/*${ending} for ${target}: run scripts/package`);
  return path.join(folder, name);
}

/** A new folder outside the checkout, with a space and an accent in its name. */
export function scratchFolder(): string {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "inkling é-")));
  process.on("exit", () => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export function writeFiles(folder: string, files: Record<string, string>): void {
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }
}

/** The code blocks in that language in one of the guides. */
export function codeBlocks(page: string, language: string): string[] {
  const text = fs.readFileSync(path.join(ROOT, "docs/guides", page), "utf8");
  const blocks = text.matchAll(new RegExp(`^\`\`\`${language}(?: \\S+)?\n(.*?)^\`\`\`$`, "gms"));
  return Array.from(blocks, (match) => match[1] ?? "");
}

/** Runs `check` until it stops throwing. If patience ends first, its last error is thrown. */
export async function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(50);
    }
  }
}

export function becomes<T>(read: () => T | Promise<T>, expected: T): Promise<void> {
  return eventually(async () => assert.deepEqual(await read(), expected));
}
