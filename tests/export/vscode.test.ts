// Exported extensions in real VS Code: one alone, and then beside another and Inkling's own.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";

import { IS_WEB, VsCode } from "../editors/vscode";
import { becomes, BREW_GRAMMAR, eventually, packaged, TEST_TARGET } from "../support/project";
import { DOCUMENT, exported, MARKUP } from "./exported";

const MENU = exported(
  "menu.vsix",
  ...["vscode", "menu/menu.inkling", "--publisher", "test-kitchen", "--version", "2.1.0"],
  ...["--title", "Menu", "--description", MARKUP],
);

async function hasColours(code: VsCode, line: number, first: string, second: string) {
  await eventually(async () => {
    const [one, other] = await code.styles(line, first, second);
    assert.notEqual(one.colour, other.colour);
  });
}

void describe("alone", () => {
  let code: VsCode;
  const files = {
    "lunch.menu": DOCUMENT,
    "untidy.menu": "dish   tea   {\nheat pot  ;\n}\n",
    "other/wrong.inkling": "a: b\n",
  };
  const settings = IS_WEB ? { "remote.extensionKind": { "test-kitchen.menu": ["web"] } } : {};
  before(async () => (code = await VsCode.launch({ files, settings, extensions: [MENU] })));
  after(() => code.close());

  test("colours, also those of names and of the prelude", async () => {
    await code.open("lunch.menu");
    await hasColours(code, 1, "dish", "soup");
    await eventually(async () => {
      const [dish, tool] = [await code.style(1, "soup"), await code.style(2, "pot")];
      assert.notEqual(dish.colour, tool.colour);
    });
    assert.equal(await code.errorCount(), 0);
  });

  test("a hint, and an error", async () => {
    await code.press("Control+End");
    await code.type("ser", 50);
    await becomes(() => code.hints(), ["serve"]);
    await becomes(async () => (await code.style(5, "ser")).incomplete, true);
    await code.type("ve cake;", 50);
    await code.press("Control+Home");
    await becomes(() => code.errorCount(), 1);
  });

  test("a broken grammar in the workspace is not its business", async () => {
    await becomes(
      async () => (await code.page.locator("#status\\.problems").innerText()).match(/\d+/g)?.[0],
      "1",
    );
  });

  test("rename, and the comment of an included file", async () => {
    await code.goTo(1, 7);
    await code.press("F2");
    await code.page.locator(".rename-input:focus").fill("broth");
    await code.press("Enter");
    await becomes(() => code.line(4), "serve broth;");
    await code.goTo(5, 1);
    await code.press("Control+/");
    await becomes(() => code.line(5), "# serve cake;");
  });

  test("a file of any name, once its language is chosen", async () => {
    await code.press("Control+Alt+N");
    await code.page.locator('.monaco-editor.focused[data-uri^="untitled:"]').waitFor();
    await code.run("Change Language Mode");
    await code.pick("Menu", "Menu");
    // It does not see the prelude, so only its syntax is checked.
    await code.type("serve a;; serve b;; ", 50);
    await becomes(() => code.errorCount(), 2);
  });

  test("formatting", async () => {
    await code.open("untidy.menu");
    // TextMate colours the keywords before the server is up, but not the names.
    await eventually(async () => {
      const [dish, tool] = [await code.style(1, "tea"), await code.style(2, "pot")];
      assert.notEqual(dish.colour, tool.colour);
    });
    await code.run("Format Document");
    await becomes(() => code.line(1), "dish tea {");
    assert.match(await code.line(2), /^ +heat pot;$/);
  });
});

void describe("beside another and Inkling's own", { skip: IS_WEB }, () => {
  let code: VsCode;
  const files = {
    "lunch.menu": "serve cake;\n",
    "bill.sums": "total 1;\ntotal x;\n",
    "brew.inkling": BREW_GRAMMAR,
    "tea.brew": "steep leaves\n",
  };
  before(async () => {
    const sums = exported(
      "sums.vsix",
      ...["vscode", "sums/SumsParser.g4", "--files", "*.sums", "--start", "sums"],
    );
    const extensions = [MENU, sums, packaged(".vsix", TEST_TARGET)];
    code = await VsCode.launch({ files, extensions });
  });
  after(() => code.close());

  test("each serves its own files, once", async () => {
    await code.open("tea.brew");
    await becomes(() => code.language(), ["brew"]);
    await code.open("lunch.menu");
    await becomes(() => code.errorCount(), 1);
    await code.open("bill.sums");
    await hasColours(code, 1, "total", "1");
    await becomes(() => code.errorCount(), 1);
    assert.deepEqual(await code.language(), []);
    const problems = code.page.locator("#status\\.problems");
    await becomes(async () => (await problems.innerText()).match(/\d+/g), ["2", "0"]);
  });

  test("each has its own commands", async () => {
    await code.run("Menu: Restart Server");
    await code.run("Sums: Restart Server");
    await code.open("bill.sums");
    await code.press("Control+End");
    await code.type("tot", 50);
    await becomes(async () => (await code.style(3, "tot")).incomplete, true);
    assert.equal(await code.page.locator(".notification-toast").count(), 0);
  });
});
