// Follows the tutorial from an empty folder, with its files as written, and takes its pictures.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";

import { becomes, codeBlocks, eventually, writeFiles } from "../support/project";
import { PICTURE_OPTIONS, takePicture } from "./pictures";
import { VsCode } from "./vscode";

const [FIRST_GRAMMAR, SECOND_GRAMMAR] = codeBlocks("tutorial.md", "inkling");
const [WEEK] = codeBlocks("tutorial.md", "todo");
assert.ok(FIRST_GRAMMAR && SECOND_GRAMMAR && WEEK);

let code: VsCode;

before(async () => {
  code = await VsCode.launch({ files: {}, ...PICTURE_OPTIONS });
});
after(() => code.close());

async function isColouredLike(line: number, text: string, model: string): Promise<boolean> {
  const [style, modelStyle] = await code.styles(line, text, model);
  return style.colour === modelStyle.colour;
}

test("three lines give colours", async () => {
  writeFiles(code.folder, { "todo.inkling": FIRST_GRAMMAR, "week.todo": WEEK });
  await code.open("todo.inkling");
  await code.press("Control+B");
  await code.run("View: New Editor Group Below");
  await code.open("week.todo");
  await becomes(() => isColouredLike(1, "shop", "task"), false);
});

test("half a word has a hint, and Tab accepts it", async () => {
  await code.goTo(2, 1);
  await code.type("do");
  await becomes(() => code.hints(), ["done"]);
  await code.suggests("done");
  await takePicture(code, "tutorial-hint.png", { width: 700, height: 340 });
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

  await code.press("Enter");
  await code.type("d");
  await becomes(() => code.hints(), ["done · due"]);
  await code.suggests("done");
  await code.press("Escape");
  await takePicture(code, "hint.png", { width: 620, height: 322 });
  await code.press("Backspace", "Backspace");
});

test("syntax rules give narrow hints, errors, comments and an outline", async () => {
  await code.press("Control+1", "Control+A");
  await code.page.keyboard.insertText(SECOND_GRAMMAR);
  await code.press("Control+Home", "Control+2");
  await becomes(() => isColouredLike(4, "2030-05-17", "party"), false);

  await code.goTo(1, 10);
  await code.type(" d");
  await becomes(() => code.hints(), ["due"]);
  await code.press("Backspace", "Backspace", "Escape");

  await code.goTo(3, 21);
  await code.press("Delete");
  await code.goTo(1, 1);
  const messages = code.editor.locator(".marker-widget .message");
  await eventually(async () => {
    await code.press("F8");
    assert.match((await messages.allInnerTexts()).join(), /expected.*'due'/);
  });
  await takePicture(code, "tutorial-error.png", { width: 900, height: 590 });
  await code.press("Escape", "Control+Z");

  await code.goTo(2, 1);
  await code.press("Control+Slash");
  await becomes(() => code.line(2), "# done shop");
  await code.press("Control+Shift+O");
  const symbols = code.page.locator(".quick-input-list .label-name");
  const names = async () => (await symbols.allInnerTexts()).map((name) => name.trim());
  await becomes(names, ["shop", "bake", "party"]);
  await code.press("Escape", "Control+Slash");
  await becomes(() => code.line(2), "done shop");
});

test("F12 goes to a task, and Shift+F12 lists its uses", async () => {
  await code.goTo(3, 18);
  await code.press("F12");
  await code.caretAt(1, 6);
  await code.press("Shift+F12");
  await becomes(() => code.page.locator(".ref-tree .referenceMatch").count(), 3);
  await code.press("Escape");
});

test("F2 renames a task everywhere, but not to the name of another", async () => {
  const rename = async (name: string) => {
    await code.goTo(3, 18);
    await code.press("F2");
    await code.page.locator(".rename-input:focus").fill(name);
    await code.press("Enter");
  };
  await rename("bake");
  await code.page.getByText("'bake' is already defined on line 3.").first().waitFor();
  assert.equal(await code.line(2), "done shop");

  await rename("market");
  await becomes(() => code.line(2), "done market");
  assert.match(await code.line(1), /^task market:/);
  assert.match(await code.line(3), /^task bake after market:/);
});

test("half a name has a mark and a hint, and only Tab accepts it", async () => {
  await code.press("Control+End");
  await code.type("done pa");
  await becomes(() => code.hints(), ["party"]);
  await becomes(async () => (await code.style(5, "pa")).incomplete, true);
  await code.listOpensAfter("a");
  await code.suggests("party");
  assert.equal(await code.errorCount(), 0);
  await code.press("Tab");
  await becomes(() => code.line(5), "done party");

  await code.press("Enter");
  await code.type("done ba");
  await code.listOpensAfter("a");
  await code.suggests("bake");
  await code.press("Enter");
  await code.caretAt(7, 1);
  assert.equal(await code.line(6), "done ba");
  await becomes(() => code.errorCount(), 1);
});
