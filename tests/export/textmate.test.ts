// Exported TextMate grammars, run by vscode-textmate, give each token the class that Inkling does.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";

import { PROGRAM, ROOT, scratchFolder, writeFiles } from "../support/project";
import { compareClasses } from "../support/textmate";

// After each `=== title` come `--- FILE` and a grammar, `--- text` and a document, and perhaps
// `--- warns` and a part of each warning.
const CASES = fs.readFileSync(path.join(__dirname, "textmate.txt"), "utf8");
const folder = scratchFolder();

for (const section of CASES.split(/^=== /m).slice(1)) {
  const [title = "", ...parts] = section.split(/^--- /m);
  const files = Object.fromEntries(parts.map((part) => part.split(/\n(.*)/s) as [string, string]));
  test(title.trim(), async () => {
    writeFiles(folder, { ...files, crlf: (files.text ?? "").replaceAll("\n", "\r\n") });
    const [grammar = "", ...texts] = [Object.keys(files)[0] ?? "", "text", "crlf"].map((name) =>
      path.join(folder, name),
    );
    const { tokens, differences, warnings } = await compareClasses(PROGRAM, grammar, texts);
    assert.deepEqual(differences, []);
    assert.ok(tokens > 4);
    const expected = (files.warns ?? "").split("\n").filter(Boolean);
    assert.equal(warnings.length, expected.length, warnings.join("\n"));
    for (const [i, part] of expected.entries()) assert.ok(warnings[i]?.includes(part), warnings[i]);
  });
}

for (const [grammar = "", document = ""] of [
  ["zig", "stack.zig"],
  ["python", "primes.py"],
  ["lua", "queue.lua"],
  ["json", "planets.json"],
  ["route", "deploy.route"],
  ["fun", "hello.fun"],
  ["inkling", "config/config.inkling"],
  [path.join(ROOT, "examples/template/template.inkling"), "template/letter.template"],
]) {
  test(document, async () => {
    const result = await compareClasses(PROGRAM, grammar, [path.join(ROOT, "examples", document)]);
    assert.deepEqual(result.differences, []);
    assert.ok(result.tokens > 20);
  });
}

test("random rules that overlap keep the longest match and the order of ties", async () => {
  let seed = 7;
  const below = (bound: number) => (seed = (seed * 48_271) % 0x7fff_ffff) % bound;
  const pick = (items: string[]) => items[below(items.length)] ?? "";
  const several = (most: number, make: () => string) =>
    Array.from({ length: 1 + below(most) }, make);
  const atom = () => pick(["a", "b", "c", "[ab]", "[bc]", "(ab|c)", "(a|bc?)"]);
  const pattern = () =>
    atom() +
    several(2, () => atom() + pick(["", "?", "*", "+", "{0,2}", "*?"])).join("") +
    pick(["", "", "", "(?=c)", "(?!ab)", "$"]);
  for (let round = 0; round < 25; round++) {
    const rules = ["string", "number", "type", "string", "macro"].map(
      (name, i) => `T${i}: /${pick(["", "", "", "^"])}${pattern()}/ @${name}\n`,
    );
    const grammar = `%strict\n%specials "ab" "cab"\n${rules.join("")}ANY: /[abc]/ @comment\n`;
    const line = () => several(30, () => pick(["a", "b", "c", "a", "b", "c", " "])).join("");
    writeFiles(folder, { "g.inkling": grammar, text: `${several(20, line).join("\n")}\nc\n` });
    const files = [path.join(folder, "text")];
    const { differences } = await compareClasses(PROGRAM, path.join(folder, "g.inkling"), files);
    assert.deepEqual(differences, [], grammar);
  }
});
