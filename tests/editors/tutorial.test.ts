// Follows docs/tutorial.md from an empty folder, with its files as written, and takes its pictures.
import assert from "node:assert/strict";
import * as path from "node:path";
import { after, before, test } from "node:test";

import { becomes, codeBlocks, eventually, writeFiles } from "../support/project";
import { VsCode } from "./vscode";

const [FIRST_GRAMMAR, SECOND_GRAMMAR] = codeBlocks("tutorial.md", "inkling");
const [WEEK] = codeBlocks("tutorial.md", "todo");
assert.ok(FIRST_GRAMMAR && SECOND_GRAMMAR && WEEK);

const PICTURES = process.env.INKLING_SCREENSHOTS;
const LOOK = {
  "breadcrumbs.enabled": false,
  "editor.cursorBlinking": "solid",
  "editor.fontFamily": "JetBrains Mono, monospace",
  "editor.occurrencesHighlight": "off",
  "workbench.colorTheme": "Dark Modern",
};

let code: VsCode;

before(async () => {
  code = await VsCode.launch({ files: {}, settings: LOOK, scale: PICTURES ? 2 : 1 });
});
after(() => code.close());

/** The top of the editors, `height` pixels of it. */
async function takePicture(name: string, width: number, height: number): Promise<void> {
  if (!PICTURES) return;
  const box = await code.page.locator(".part.editor").boundingBox();
  assert.ok(box);
  await code.page.screenshot({ path: path.join(PICTURES, name), clip: { ...box, width, height } });
}

async function isColouredLike(line: number, text: string, model: string): Promise<boolean> {
  return (await code.style(line, text)).colour === (await code.style(line, model)).colour;
}

test("three lines give colours", async () => {
  writeFiles(code.folder, { "todo.inkling": FIRST_GRAMMAR, "week.todo": WEEK });
  await code.open("todo.inkling");
  await code.run("View: New Editor Group Below");
  await code.open("week.todo");
  await becomes(() => isColouredLike(1, "shop", "task"), false);
});

test("half a word has a hint, and Tab accepts it", async () => {
  await code.goTo(2, 1);
  await code.type("do");
  await becomes(() => code.hints(), ["done"]);
  await code.suggests("done");
  await takePicture("tutorial-hint.png", 760, 300);
  await code.press("Tab");
  await code.type(" shop");
  await becomes(() => code.line(2), "done shop");
});

test("a keyword is added without saving", async () => {
  assert.equal(await isColouredLike(4, "due", "task"), false);
  await code.press("Control+1", "ArrowDown", "ArrowDown", "End");
  await code.type(' "due"');
  await code.press("Control+2");
  await becomes(() => isColouredLike(4, "due", "task"), true);
});

test("syntax rules give narrow hints, errors, comments and an outline", async () => {
  await code.press("Control+1", "Control+A");
  await code.page.keyboard.insertText(SECOND_GRAMMAR);
  await code.press("Control+Home", "Control+2");

  await code.goTo(1, 10);
  await code.type(" d");
  await becomes(() => code.hints(), ["due"]);
  await code.press("Backspace", "Backspace", "Escape");

  await code.goTo(3, 21);
  await code.press("Delete");
  await code.goTo(1, 1);
  await becomes(() => code.errorCount(), 1);
  await code.press("F8");
  const message = code.editor.locator(".marker-widget .message");
  await eventually(async () => assert.match(await message.innerText(), /expected.*due/));
  await takePicture("tutorial-error.png", 760, 500);
  await code.press("Escape", "Control+Z");

  await code.goTo(2, 1);
  await code.press("Control+Slash");
  await becomes(() => code.line(2), "# done shop");
  await code.press("Control+Shift+O");
  const symbols = code.page.locator(".quick-input-list .label-name");
  const names = async () => (await symbols.allInnerTexts()).map((name) => name.trim());
  await becomes(names, ["shop", "bake", "party"]);
});
