// Names in both editors, with the grammars that the guide to them shows.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";

import { becomes, codeBlocks, TEST_TARGET } from "../support/project";
import { Neovim } from "./neovim";
import { VsCode } from "./vscode";

const [, SCRIPT_GRAMMAR, DATA_GRAMMAR] = codeBlocks("names.md", "inkling");
const [PETS] = codeBlocks("names.md", "data");
assert.ok(SCRIPT_GRAMMAR && DATA_GRAMMAR && PETS);

const FILES = {
  "script.inkling": SCRIPT_GRAMMAR,
  "data.inkling": DATA_GRAMMAR,
  "pets.data": PETS,
  "sum.script": "let total = 1;\nfn add(left, spare) { print(left + total); }\nprint(total);\n",
};

void describe("VS Code", () => {
  let code: VsCode;
  before(async () => (code = await VsCode.launch({ files: FILES })));
  after(() => code.close());

  test("a dot lists the members, inherited ones too", async () => {
    await code.open("pets.data");
    await becomes(() => code.language(), ["data"]);
    await code.press("Control+End");
    await code.type("show Dog.");
    const labels = code.suggestions.locator(".label-name");
    await becomes(() => labels.allInnerTexts(), ["mother", "name"]);
    await code.press("Tab");
    await becomes(() => code.line(4), "show Dog.mother");
  });

  test("an unused name is faded, and a call shows its parameters", async () => {
    await code.open("sum.script");
    const faded = code.editor.locator(".squiggly-inline-unnecessary");
    await becomes(() => faded.allInnerTexts(), ["spare"]);
    await code.press("Control+End");
    await code.type("add(1, ", 50);
    const active = code.page.locator(".parameter-hints-widget.visible .parameter.active");
    await becomes(() => active.allInnerTexts(), ["spare"]);
    await code.type("2);");
    await becomes(() => code.line(4), "add(1, 2);");
  });

  test("F2 renames a rule in a grammar", async () => {
    await code.open("data.inkling");
    await code.goTo(7, 2);
    await code.press("F2");
    await code.page.locator(".rename-input:focus").fill("slot");
    await code.press("Enter");
    await becomes(async () => (await code.line(5)).includes('"{" slot* "}"'), true);
  });
});

void describe("Neovim", { skip: TEST_TARGET && "only the VSIX is under test" }, () => {
  let neovim: Neovim;
  const line = (number: number) => neovim.lua<string>(`vim.fn.getline(${number})`);

  before(async () => {
    neovim = await Neovim.launch(FILES);
    await neovim.type(":edit sum.script<CR>");
    await becomes(() => neovim.groups(1, 1), ["@lsp.type.keyword"]);
  });
  after(() => neovim.close());

  test("Ctrl-] goes to the definition, and grr lists the references", async () => {
    await neovim.type("3Gfo<C-]>");
    await becomes(() => neovim.lua("vim.api.nvim_win_get_cursor(0)"), [1, 4]);
    await neovim.type("grr");
    const lines = "vim.tbl_map(function(item) return item.lnum end, vim.fn.getqflist())";
    await becomes(() => neovim.lua(lines), [1, 2, 3]);
    await neovim.type(":cclose<CR>");
  });

  test("rename changes every use", async () => {
    await neovim.type("3G0fo:lua vim.lsp.buf.rename('amount')<CR>");
    await becomes(() => line(1), "let amount = 1;");
    assert.equal(await line(3), "print(amount);");
  });

  test("half a name has a mark and a hint, and is completed", async () => {
    await neovim.type("Goprint(am");
    await becomes(() => neovim.groups(4, 7), ["@lsp.mod.incomplete", "@lsp.type.variable"]);
    await becomes(async () => (await neovim.row(4)).includes("print(am amount"), true);
    await neovim.type("<C-x><C-o>");
    await becomes(() => line(4), "print(amount");
  });
});
