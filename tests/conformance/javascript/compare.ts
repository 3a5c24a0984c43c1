// Usage: compare.ts INKLING GRAMMAR FOLDER WORK. See ./run.
//
// Node only compiles each file, as a script or else as a module. Nothing is run.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compileFunction, SourceTextModule } from "node:vm";

const [inkling = "", grammar = "", folder = "", work = ""] = process.argv.slice(2);
const FILES_AT_ONCE = 500;
const DAMAGED_COPIES = 3000;
const LARGEST_DAMAGED = 10_000;

function compiles(compile: () => unknown): boolean {
  try {
    compile();
    return true;
  } catch {
    return false;
  }
}

function nodeAccepts(text: string): boolean {
  return compiles(() => compileFunction(text)) || compiles(() => new SourceTextModule(text));
}

// What Inkling reports for each file that it has anything to say about.
function reports(files: string[]): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (let first = 0; first < files.length; first += FILES_AT_ONCE) {
    const batch = files.slice(first, first + FILES_AT_ONCE);
    const run = spawnSync(inkling, ["check", "-g", grammar, "--format", "jsonl", ...batch], {
      encoding: "utf8",
      maxBuffer: 1 << 30,
    });
    if (run.status !== 0 && run.status !== 1) throw new Error(`inkling failed: ${run.stderr}`);
    for (const line of run.stdout.split("\n").filter(Boolean)) {
      const { file } = JSON.parse(line) as { file: string };
      found.set(file, [...(found.get(file) ?? []), line]);
    }
  }
  return found;
}

let seed = 1;
function below(bound: number): number {
  seed = (seed * 48_271) % 0x7fff_ffff;
  return seed % bound;
}

// Deletes a word, a sign or a line end, or puts another in its place or before it.
function damage(text: string): string {
  const pieces = [...text.matchAll(/[\w$]+|[^\w\s]|\n/g)];
  const piece = pieces[below(pieces.length)];
  if (!piece) return text;
  const other = pieces[below(pieces.length)]?.[0] ?? "";
  const replacement = [" ", other, `${other} ${piece[0]}`][below(3)] ?? "";
  return text.slice(0, piece.index) + replacement + text.slice(piece.index + piece[0].length);
}

function checkValid(texts: Map<string, string>): boolean {
  const wrong = reports([...texts.keys()]);
  for (const lines of wrong.values()) console.log(lines[0]);
  const bytes = [...texts.values()].reduce((sum, text) => sum + Buffer.byteLength(text), 0);
  console.log(
    `${texts.size} files that Node accepts, ${(bytes / 1e6).toFixed(1)} MB: ${wrong.size} have an error`,
  );
  return texts.size > 0 && wrong.size === 0;
}

function checkDamaged(texts: string[]): void {
  rmSync(work, { recursive: true, force: true });
  mkdirSync(work, { recursive: true });
  const valid: string[] = [];
  const invalid: string[] = [];
  for (let copy = 0; copy < DAMAGED_COPIES && texts.length > 0; copy++) {
    const text = damage(texts[below(texts.length)] ?? "");
    const file = join(work, `${copy}.js`);
    writeFileSync(file, text);
    (nodeAccepts(text) ? valid : invalid).push(file);
  }
  const refused = [...reports(invalid).values()];
  const single = refused.filter((lines) => lines.length === 1);
  console.log(
    `${invalid.length} damaged copies that Node refuses: ${refused.length} have an error, ${single.length} exactly one`,
  );
  const wrong = reports(valid);
  for (const lines of wrong.values()) console.log(lines[0]);
  console.log(`${valid.length} damaged copies that Node accepts: ${wrong.size} have an error`);
}

const files = readdirSync(realpathSync(folder), { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile() && /\.[cm]?js$/.test(entry.name))
  .map((entry) => join(entry.parentPath, entry.name))
  .sort();
const texts = new Map(
  files
    .map((file): [string, string] => [file, readFileSync(file, "utf8")])
    .filter(([, text]) => nodeAccepts(text)),
);
if (!checkValid(texts)) process.exitCode = 1;
checkDamaged([...texts.values()].filter((text) => text.length < LARGEST_DAMAGED));
