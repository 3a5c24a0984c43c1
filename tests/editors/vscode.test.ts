// The packaged extension in real VS Code. The tests share a window, and each has files of its own.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, before, beforeEach, test } from "node:test";

import { becomes, BREW_GRAMMAR, eventually, PROGRAM, writeFiles } from "../support/project";
import { IS_WEB, Style, VsCode } from "./vscode";

const RECIPE = "pour water\n\npour tea\n";
const FILES = {
  "brew.inkling": BREW_GRAMMAR,
  "finish.brew": RECIPE,
  "accept.brew": RECIPE,
  "arrow.brew": RECIPE,
  "quiet.brew": RECIPE,
  "explain.brew": RECIPE,
  "grow.inkling": '%specials "sow"\n',
  "garden.grow": "sow beans\nreap beans\n",
  "write.inkling": "list: NAME item*\nitem: NUMBER\n",
  "first.late": "wake early\n",
  "flip.inkling": '%files "*.flip"\n%specials "heads"\n',
  "coin.flip": "heads up\n",
  "Greeting.g4": "grammar Greeting;\ngreeting: WORD ;\nWORD: [a-z]+ ;\n",
  "hash.inkling": 'COMMENT: /#.*/ -> skip\n%brackets "<" ">"\n',
  "comment.hash": "one\n\n",
  "dash.inkling": "COMMENT: /--.*/ -> skip\n",
  "comment.dash": "two\n",
  "query.inkling": '%files "*.sql"\n%specials "fetch"\n',
  "taken.sql": "fetch rows\n",
  "place.fun": "let x = 1 in\nif x\n  then 1 else 2\n",
  "roles.zig": `const Point = struct { across: u32 };
fn shift(point: Point) u32 {
    var sum = point.across;
    return sum;
}
`,
};

const NEEDS_NODE = { skip: IS_WEB && "a web extension runs no programs" };

let code: VsCode;

before(async () => (code = await VsCode.launch({ files: FILES })));
after(() => code.close());
beforeEach(() => code.press("Escape"));

async function openAs(file: string, language: string): Promise<void> {
  await code.open(file);
  await becomes(() => code.language(), [language]);
}

/** The styles of a keyword and a name on line 1, once they differ. */
function colours(keywordText: string, nameText: string): Promise<{ keyword: Style; name: Style }> {
  return eventually(async () => {
    const [keyword, name] = await code.styles(1, keywordText, nameText);
    assert.notEqual(keyword.colour, name.colour);
    return { keyword, name };
  });
}

async function openRecipe(file: string): Promise<{ keyword: Style; name: Style }> {
  await openAs(file, "brew");
  await code.goTo(2, 1);
  return colours("pour", "water");
}

test("half a keyword in mid-file is incomplete, and a keyword once finished", async () => {
  const { keyword, name } = await openRecipe("finish.brew");
  assert.equal(keyword.incomplete, false);
  await code.type("st");
  await becomes(() => code.style(2, "st"), { ...name, incomplete: true });
  await becomes(() => code.hints(), ["steep · strain"]);
  await code.type("e");
  await becomes(() => code.hints(), ["steep"]);
  await code.type("ep");
  await becomes(() => code.style(2, "steep"), keyword);
  await becomes(() => code.hints(), []);
});

test("accepting a hint gives the keyword, and moving away takes the mark", async () => {
  const { keyword, name } = await openRecipe("accept.brew");
  await code.type("str");
  await becomes(() => code.hints(), ["strain"]);
  await code.suggests("strain");
  await code.press("Tab");
  await becomes(() => code.line(2), "strain");
  await becomes(() => code.style(2, "strain"), keyword);
  await becomes(() => code.hints(), []);

  await code.type(" po");
  await becomes(() => code.style(2, "po"), { ...name, incomplete: true });
  await code.goTo(1, 1);
  await becomes(() => code.style(2, "po"), name);
  await becomes(() => code.hints(), []);
});

test("half an operator is not red until the caret leaves, and then has a quick fix", async () => {
  await openRecipe("arrow.brew");
  const sawRed = await code.sawRedDuring(async () => {
    await code.type("cup -");
    await becomes(() => code.hints(), ["->"]);
    await code.suggests("->");
    await code.press("Tab");
    await becomes(() => code.line(2), "cup ->");
    await code.type(" pot -");
    await becomes(() => code.hints(), ["->"]);
  });
  assert.equal(sawRed, false);

  await code.goTo(1, 1);
  await becomes(() => code.errorCount(), 1);
  await code.goTo(2, 12);
  await code.press("Control+Period");
  await code.page.locator(".action-widget .focused", { hasText: "->" }).waitFor();
  await code.press("Enter");
  await becomes(() => code.line(2), "cup -> pot ->");
  await becomes(() => code.errorCount(), 0);
});

test("syntax rules narrow the hint to what fits", async () => {
  await openAs("place.fun", "fun");
  await code.goTo(2, 5);
  await code.type(" t");
  await becomes(async () => (await code.hints())[0]?.split(" · ").sort(), ["then", "true"]);
  await code.goTo(1, 10);
  await code.type(" t");
  await becomes(() => code.hints(), ["true"]);
});

test("an unsaved grammar edit recolours a document, and a broken one changes nothing", async () => {
  await openAs("garden.grow", "grow");
  const { keyword, name } = await colours("sow", "beans");
  assert.deepEqual(await code.style(2, "reap"), name);

  await code.open("grow.inkling");
  await colours("%specials", '"sow"');
  await code.goTo(1, 16);
  await code.type(' "reap"');
  await becomes(() => code.line(1), '%specials "sow" "reap"');
  await code.open("garden.grow");
  await becomes(() => code.style(2, "reap"), keyword);

  await code.open("grow.inkling");
  await code.goTo(2, 1);
  await code.type("rule: MISSING ");
  await code.goTo(1, 1);
  await becomes(() => code.errorCount(), 1);
  await code.open("garden.grow");
  await code.goTo(3, 1);
  await code.type("reap ");
  await becomes(() => code.style(3, "reap"), keyword);
});

test("a grammar file has completion and go-to-definition", async () => {
  await code.open("write.inkling");
  await colours("NAME", "item");
  await code.goTo(3, 1);
  await code.type("%br");
  await code.suggests("%brackets");
  await code.press("Tab");
  await code.type(' "(" ")"');
  await becomes(() => code.line(3), '%brackets "(" ")"');
  await code.goTo(1, 13);
  await code.press("F12");
  await code.caretAt(2, 1);
});

test("a grammar that appears, changes and goes on disk is followed", async () => {
  await code.open("first.late");
  await becomes(() => code.language(), []);
  writeFiles(code.folder, { "late.inkling": '%specials "wake"\n' });
  const { keyword } = await colours("wake", "early");
  writeFiles(code.folder, { "late.inkling": '%specials "wake" "early"\n' });
  await becomes(() => code.style(1, "early"), keyword);
  fs.rmSync(path.join(code.folder, "late.inkling"));
  await code.page.locator("#status\\.editor\\.mode", { hasText: "Plain Text" }).waitFor();
});

test("a document that loses its grammar for an instant gets it back", async () => {
  await openAs("coin.flip", "flip");
  for (const pause of [0, 2, 5, 10, 20]) {
    await code.open("flip.inkling");
    await code.goTo(1, 15);
    await code.type("x");
    await code.page.waitForTimeout(pause);
    await code.press("Backspace");
    await openAs("coin.flip", "flip");
    await colours("heads", "up");
  }
});

test("comment toggling and auto-closing come from each grammar", async () => {
  await openAs("comment.hash", "hash");
  await openAs("comment.dash", "dash");
  await code.press("Control+Slash");
  await becomes(() => code.line(1), "-- two");
  await openAs("comment.hash", "hash");
  await code.press("Control+Slash");
  await becomes(() => code.line(1), "# one");
  await code.goTo(2, 1);
  await code.type("<");
  await becomes(() => code.line(2), "<>");
});

test("Zig's functions, parameters, types and fields have their own colours", async () => {
  await openAs("roles.zig", "zig");
  await eventually(async () => {
    const styles = await Promise.all([
      code.style(2, "fn"),
      code.style(2, "shift"),
      code.style(2, "point"),
      code.style(2, "Point"),
      code.style(1, "across"),
      code.style(3, "sum"),
    ]);
    const found = styles.map((style) => style.colour);
    assert.deepEqual([...new Set(found)], found);
  });
});

test("an untitled file takes a chosen language, and keeps it across a restart", async () => {
  await code.press("Control+Alt+N");
  await code.page.locator('.monaco-editor.focused[data-uri^="untitled:"]').waitFor();
  await code.type("pour milk");
  await code.run("Inkling: Choose Language for This File");
  await code.page.locator(".quick-input-title", { hasText: "Choose a language" }).waitFor();
  await code.pick("brew", "brew");
  const { keyword } = await colours("pour", "milk");

  await code.run("Inkling: Inspect Token at Caret");
  await code.page.locator(".quick-input-list .monaco-list-row", { hasText: "NAME" }).waitFor();
  await code.press("Escape");

  await code.run("Inkling: Restart Server");
  await code.run("Inkling: Show Log");
  const starts = code.page.locator(".output-view .view-line", { hasText: "Starting" });
  await becomes(() => starts.count(), 2);
  await code.run("View: Toggle Panel Visibility");
  await code.goTo(1, 10);
  await code.type(" steep ");
  await becomes(() => code.style(1, "steep"), keyword);
});

test("the place at the caret is explained beside the file", async () => {
  await openRecipe("explain.brew");
  const lines = code.page.locator('.monaco-editor[data-uri^="inkling-explanation:"] .view-line');
  await code.goTo(1, 1);
  await code.run("Inkling: Explain the Place at the Caret");
  await lines.filter({ hasText: /loses\sthe\stie/ }).waitFor();
  await code.goTo(1, 6);
  await code.run("Inkling: Explain the Place at the Caret");
  await lines.filter({ hasText: /1:6:\sNAME/ }).waitFor();
  await code.run("View: Close Editors in Other Groups");
});

test("a .g4 file that no other extension has gets colours and completion", async () => {
  await openAs("Greeting.g4", "antlr");
  await colours("grammar", "Greeting");
  await code.goTo(2, 16);
  await code.type("gr");
  await code.suggests("greeting");
});

test("hints can be turned off, and the mark stays", async () => {
  const { name } = await openRecipe("quiet.brew");
  await code.type("st");
  await becomes(() => code.hints(), ["steep · strain"]);
  writeFiles(code.folder, { ".vscode/settings.json": '{"inkling.hints": false}' });
  await becomes(() => code.hints(), []);
  await code.type("eep po");
  await becomes(() => code.style(2, "po"), { ...name, incomplete: true });
  assert.deepEqual(await code.hints(), []);
});

test("a file of another language is taken over only with the user's consent", async () => {
  await code.open("taken.sql");
  const consent = code.notification("your grammar query").getByText("Use the Grammar");
  await consent.waitFor();
  assert.deepEqual(await code.language(), []);
  await consent.click();
  await becomes(() => code.language(), ["query"]);
});

test("the server's path may start at the workspace or at the home folder", NEEDS_NODE, async () => {
  const home = path.dirname(code.folder);
  for (const [folder, setting] of [
    [code.folder, "tools/serve"],
    [home, "~/tools/serve"],
  ] as const) {
    const started = path.join(folder, "tools/started");
    const script = `#!/bin/sh\n[ "$1" != serve ] || : >"${started}"\nexec "${PROGRAM}" "$@"\n`;
    writeFiles(folder, { "tools/serve": script });
    fs.chmodSync(path.join(folder, "tools/serve"), 0o755);
    const settings = JSON.stringify({ "inkling.server.path": setting });
    writeFiles(code.folder, { ".vscode/settings.json": settings });
    await becomes(() => fs.existsSync(started), true);
  }
});
