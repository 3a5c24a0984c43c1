// The examples, the link, the user's own files, and the page's looks.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";

import { Example } from "../../playground/src/project";
import { becomes, BREW_GRAMMAR, eventually } from "../support/project";
import { FOLDER, linkOf, Playground, usePlayground } from "./playground";

const open = usePlayground();
const BREW = linkOf({ "brew.inkling": BREW_GRAMMAR }, { a: "steep\n" });
const LEXER = "// Words.\nlexer grammar HiLexer;\nHI: 'hi';\nID: [a-z]+;\nWS: [ \\n]+ -> skip;\n";
const PARSER = "parser grammar HiParser;\noptions { tokenVocab = HiLexer; }\nall: (HI ID)* EOF;\n";

function readBuilt(name: string): string {
  return fs.readFileSync(path.join(FOLDER, name), "utf8");
}

async function paste({ page, grammar }: Playground, text: string): Promise<void> {
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await grammar.editor.press("Control+v");
}

async function drop({ page, document }: Playground, files: Record<string, string>): Promise<void> {
  const dataTransfer = await page.evaluateHandle((dropped) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(dropped)) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await document.editor.dispatchEvent("drop", { dataTransfer });
}

const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };

test("every example has colours and tokens, and no problem", async (t) => {
  const play = await open(t);
  const examples = JSON.parse(readBuilt("examples.json")) as Example[];
  assert.ok(examples.length >= 10);
  for (const { id, documents } of examples.reverse()) {
    await play.page.getByLabel("Example").selectOption(id);
    await becomes(() => new URL(play.page.url()).hash, `#example=${id}`);
    await becomes(async () => (await play.document.tabs())[0], documents[0]?.name);
    await play.document.editor.locator("[class^=t-]").first().waitFor();
    await play.grammar.editor.locator(".t-keyword").first().waitFor();
    // The answer to this comes after the problems.
    await play.document.goTo();
    await play.press("Shift+F12");
    await play.page.locator("#notice p, .findings mark").first().waitFor();
    await play.press("Escape");
    assert.equal(await play.grammar.summary(), "No problems", id);
    assert.equal(await play.document.summary(), "No problems", id);
  }
});

test("a shared link gives the same texts, and Back returns to edited ones", async (t) => {
  const play = await open(t, BREW, CLIPBOARD);
  await play.hasKeywords("steep");
  await play.document.goTo();
  await play.type('pour "é😀&#"');
  await play.page.getByRole("button", { name: "Share" }).click();
  await play.tells(/copied/);
  const link = new URL(await play.page.evaluate(() => navigator.clipboard.readText()));
  const other = await open(t, link.hash);
  await other.hasKeywords("steep", "pour");
  assert.equal(await other.document.text(), 'steep\npour "é😀&#"');
  assert.equal(await other.grammar.text(), BREW_GRAMMAR);

  await other.document.goTo();
  await other.type(" strain ");
  await other.page.getByLabel("Example").selectOption("json");
  await becomes(() => other.document.tabs(), ["planets.json"]);
  await other.page.goBack();
  await other.hasKeywords("steep", "pour", "strain");
});

for (const [order, texts] of Object.entries({
  "the lexer first": [LEXER, PARSER],
  "the parser first": [PARSER, LEXER],
  "in one text": [LEXER + PARSER],
})) {
  test(`a pair of .g4 grammars is pasted, ${order}`, async (t) => {
    const play = await open(t, "", CLIPBOARD);
    for (const text of texts) {
      await paste(play, text);
      const name = `${/grammar (\w+)/.exec(text)?.[1] ?? ""}.g4`;
      await eventually(async () => assert.ok((await play.grammar.tabs()).includes(name)));
    }
    assert.deepEqual(await play.grammar.tabs(), ["HiParser.g4", "HiLexer.g4"]);
    await play.document.goTo();
    await play.type("hi you ");
    await becomes(() => play.rows("#tree"), ["all", "HI hi", "ID you"]);
    await becomes(() => play.grammar.marked("t-keyword"), ["parser", "grammar", "options"]);
    assert.equal(await play.grammar.summary(), "No problems");
  });
}

test("other pasted text goes into the editor", async (t) => {
  const play = await open(t, BREW, CLIPBOARD);
  await play.grammar.goTo();
  await paste(play, '/* \ngrammar Old;\n*/ %specials "grammar"');
  await becomes(async () => (await play.grammar.text()).endsWith('"grammar"'), true);
  assert.deepEqual(await play.grammar.tabs(), ["brew.inkling"]);
});

test("files are dropped or opened, and a mistake in a .g4 file shows on it", async (t) => {
  const play = await open(t);
  const crlf = (text: string) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  await drop(play, { "HiLexer.g4": crlf(LEXER), "é.hi": "hi a\r\nhi b", "HiParser.g4": PARSER });
  await play.hasKeywords("hi", "hi");
  assert.deepEqual(await play.document.tabs(), ["é.hi"]);

  const buffer = Buffer.from("grammar Bad;\nall: nothing;\nA: 'a';\n");
  const chooser = play.page.waitForEvent("filechooser");
  await play.page.getByRole("button", { name: "Open" }).click();
  await (await chooser).setFiles({ name: "Bad.g4", mimeType: "text/plain", buffer });
  await becomes(() => play.grammar.marked("cm-lintRange-error"), ["nothing"]);
  assert.deepEqual(await play.grammar.tabs(), ["Bad.g4"]);
  await play.grammar.editor.press("Shift+Alt+F");
  await play.tells(/A .g4 file is not formatted/);
  assert.equal(await play.document.text(), "hi a\nhi b");

  await drop(play, { "big.txt": "x".repeat(3 << 20) });
  await play.tells(/cannot be opened: it holds more than 2 MiB/);
});

test("the theme is the system's until the other is picked", async (t) => {
  const { page } = await open(t, BREW, { colorScheme: "dark" });
  const isDark = () =>
    page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 128);
  assert.equal(await isDark(), true);
  await page.getByLabel("Switch to the light theme").click();
  assert.equal(await isDark(), false);
  await page.reload();
  assert.equal(await isDark(), false);
});

test("the keyboard reaches every part, and leaves the editors", async (t) => {
  const play = await open(t, BREW);
  await play.hasKeywords("steep");
  const parts = ["brew.inkling", "The rule at the caret", "a", "Syntax tree", "Tokens"];
  const focused = () => play.page.evaluate(() => document.activeElement?.ariaLabel);
  for (const label of [...parts, ...parts.slice(0, 3)]) {
    await play.press("F6");
    assert.equal(await focused(), label);
  }
  await play.press("Escape", "Tab");
  assert.equal(await focused(), "Syntax tree");

  const width = async () => (await play.grammar.part.boundingBox())?.width ?? 0;
  const before = await width();
  await play.page.getByLabel("Width of the grammar").press("ArrowRight");
  assert.ok((await width()) > before);
});

test("a phone shows one part at a time, and nothing sticks out", async (t) => {
  const viewport = { width: 340, height: 640 };
  const { page } = await open(t, "#example=machine", { viewport, hasTouch: true, isMobile: true });
  const parts = { Grammar: 1, Diagram: 2, Document: 1, Tree: 2, Tokens: 2 };
  for (const [name, count] of Object.entries(parts)) {
    await page.locator("#views").getByText(name).tap();
    assert.ok(await page.getByRole("region", { name }).isVisible());
    assert.equal(await page.locator("main > section:visible").count(), count);
    for (const control of await page.locator("header > :visible, .commands :visible").all()) {
      const box = await control.boundingBox();
      assert.ok(box && box.x >= 0 && box.x + box.width <= viewport.width);
    }
  }
});

test("the licences of what is bundled come along", () => {
  const notices = readBuilt("notices.txt");
  for (const name of ["Inkling", "@codemirror/view", "markdown-it", "emscripten"]) {
    assert.ok(notices.includes(`==== ${name} ====`), name);
  }
});
