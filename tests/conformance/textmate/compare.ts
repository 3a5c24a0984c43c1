// Usage: compare.ts LANGUAGE FOLDER EXTENSION, or compare.ts grammars-v4 CHECKOUT [FOLDER...].
// See ./run.
import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { compareClasses } from "../../support/textmate";

const inkling = process.env.INKLING ?? "inkling";
const TARGET = 0.99;

function filesBelow(folder: string): string[] {
  return readdirSync(realpathSync(folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

// Whole files, in an order that has nothing to do with their contents. None is more than `share` of
// the sample, unless all are.
function sample(files: string[], usual: number, share: number): string[] {
  let room = Number(process.env.BYTES ?? usual);
  const largest = room * share;
  const shuffled = files
    .map((file) => ({ file, size: statSync(file).size }))
    .map((each) => ({ ...each, key: createHash("sha1").update(basename(each.file)).digest("hex") }))
    .sort((one, other) => one.key.localeCompare(other.key));
  const chosen: string[] = [];
  for (const { file, size } of shuffled) {
    if (size === 0 || size > Math.min(room, largest) || !isUtf8(readFileSync(file))) continue;
    chosen.push(file);
    room -= size;
  }
  if (chosen.length > 0) return chosen;
  const bySize = shuffled.sort((one, other) => one.size - other.size).map(({ file }) => file);
  return bySize.filter((file) => isUtf8(readFileSync(file))).slice(0, 1);
}

const percent = (share: number) => `${(Math.floor(share * 10_000) / 100).toFixed(2)}%`;

async function checkLanguage(language: string, folder: string, extension: string) {
  const all = filesBelow(folder).filter((file) => file.endsWith(`.${extension}`));
  const files = sample(all, 1_000_000, 0.05);
  const { tokens, differences } = await compareClasses(inkling, language, files);
  for (const difference of differences.slice(0, 5)) console.log(`  ${difference}`);
  const share = 1 - differences.length / tokens;
  console.log(`${language}: ${percent(share)} of ${tokens} tokens in ${files.length} files`);
  return share >= TARGET;
}

// The folder's combined or parser grammar, by the name in its desc.xml or pom.xml if it has several.
function grammarIn(folder: string): string | undefined {
  const texts = ["desc.xml", "pom.xml"]
    .filter((name) => existsSync(join(folder, name)))
    .map((name) => readFileSync(join(folder, name), "utf8"));
  const stem = /<grammar-?name>\s*([^<\s]+)/i.exec(texts.join())?.[1] ?? "";
  const parsers = readdirSync(folder)
    .filter((name) => name.endsWith(".g4"))
    .map((name) => join(folder, name))
    .filter((file) => !/^\s*lexer\s+grammar/m.test(readFileSync(file, "utf8")))
    .sort();
  const names = [`${stem}.g4`, `${stem}Parser.g4`];
  return parsers.find((file) => names.includes(basename(file))) ?? parsers[0];
}

async function checkCheckout(checkout: string, named: string[]) {
  const folders =
    named.length > 0
      ? named.map((name) => join(checkout, name))
      : filesBelow(checkout)
          .filter((file) => basename(file) === "desc.xml")
          .map(dirname);
  const shares: number[] = [];
  let tokens = 0;
  let wrong = 0;
  let failed = 0;
  for (const folder of folders) {
    const grammar = grammarIn(folder);
    const examples = join(folder, "examples");
    if (!grammar || !existsSync(examples)) continue;
    const inputs = filesBelow(examples).filter((file) => !/\.(errors|tree|trq)$/.test(file));
    const files = sample(inputs, 20_000, 1);
    if (files.length === 0) continue;
    const name = relative(checkout, folder);
    try {
      const result = await compareClasses(inkling, grammar, files);
      if (result.tokens === 0) continue;
      const share = 1 - result.differences.length / result.tokens;
      shares.push(share);
      tokens += result.tokens;
      wrong += result.differences.length;
      if (share >= TARGET) continue;
      console.log(`${name}: ${percent(share)}, ${result.warnings.length} warnings`);
      console.log(`  ${result.differences[0] ?? ""}`);
    } catch (error) {
      // A grammar that does not load says nothing about the export.
      if (!String(error).includes("has errors")) failed++;
      console.log(`${name}: ${String(error).trim().split("\n").at(-1) ?? ""}`);
    }
  }
  const reach = (least: number) => shares.filter((share) => share >= least).length;
  console.log(`${percent(1 - wrong / tokens)} of ${tokens} tokens, in ${shares.length} grammars`);
  console.log(`${reach(TARGET)} reach 99%, ${reach(1)} reach 100%, ${failed} exports did not run`);
  return failed === 0 && wrong <= tokens * (1 - TARGET);
}

const [what = "", folder = "", ...rest] = process.argv.slice(2);
const check =
  what === "grammars-v4"
    ? checkCheckout(realpathSync(folder), rest)
    : checkLanguage(what, folder, rest[0] ?? "");
void check.then((passed) => (process.exitCode = passed ? 0 : 1));
