// The packaged plugin in real Neovim.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";

import { becomes, BREW_GRAMMAR, eventually, writeFiles } from "../support/project";
import { Neovim } from "./neovim";

const KEYWORD = ["@lsp.type.keyword"];
const NAME = ["@lsp.type.variable"];
const INCOMPLETE_NAME = ["@lsp.mod.incomplete", ...NAME];
const RECIPE = "pour water\n\npour tea\n";

let neovim: Neovim;

before(async () => {
  neovim = await Neovim.launch({
    "brew.inkling": BREW_GRAMMAR,
    "accept.brew": RECIPE,
    "leave.brew": RECIPE,
    "arrow.brew": RECIPE,
    "string.brew": RECIPE,
    "reload.brew": RECIPE,
    "again.brew": RECIPE,
    "explain.brew": RECIPE,
    "job.inkling": 'file: step*\nstep: "if" NAME "then" step* "end" | NAME "=" NUMBER\n',
    "tidy.job": "if x then\n\n\n\n\nwait=10\nend\n",
    "snippet.job": "if x then\nend\n",
    "guide.md": "# Tea\n\n```sh\nls\n```\n",
    "notes.txt": "pour water\n",
    "first.late": "wake early\n",
    "note.inkling": 'COMMENT: "/*" ... "*/" -> skip\n',
    "windows.note": "/* a\r\nb\r\nc\r\nd */ e f\r\n",
  });
});
after(() => neovim.close());

async function open(file: string): Promise<void> {
  await neovim.type(`<C-\\><C-n>:edit ${file}<CR>`);
  await becomes(() => neovim.lua('vim.fn.expand("%:t")'), file);
  await becomes(() => neovim.groups(1, 1), KEYWORD);
}

function line(number: number): Promise<string> {
  return neovim.lua(`vim.fn.getline(${number})`);
}

test("half a keyword in mid-file has a mark and a hint, and accepting it ends both", async () => {
  await open("accept.brew");
  await neovim.type("2Gist");
  await becomes(() => neovim.groups(2, 1), INCOMPLETE_NAME);
  await becomes(() => neovim.row(2), "st steep · strain");
  const look = 'vim.api.nvim_get_hl(0, { name = "@lsp.mod.incomplete" }).underline';
  assert.equal(await neovim.lua(look), true);

  await neovim.type("r");
  await becomes(() => neovim.row(2), "str strain");
  await neovim.type("<C-x><C-o>");
  await becomes(() => line(2), "strain");
  await becomes(() => neovim.groups(2, 1), KEYWORD);
  await becomes(() => neovim.row(2), "strain");
});

test(":InklingExplain shows why the token under the cursor won", async () => {
  await open("explain.brew");
  await neovim.type(":InklingExplain<CR>");
  const window = "vim.b.lsp_floating_preview";
  const lines = `vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(${window}), 0, -1, true)`;
  await eventually(async () => {
    assert.match((await neovim.lua<string[]>(lines)).join("\n"), /NAME +'pour' +loses the tie/);
  });
});

test("moving away takes the mark and the hint", async () => {
  await open("leave.brew");
  await neovim.type("2Gipo");
  await becomes(() => neovim.groups(2, 1), INCOMPLETE_NAME);
  await becomes(() => neovim.row(2), "po pour");
  await neovim.type("<Esc>gg");
  await becomes(() => neovim.groups(2, 1), NAME);
  await becomes(() => neovim.row(2), "po");
});

test("half an operator is an error only once the caret leaves, with a quick fix", async () => {
  await open("arrow.brew");
  await neovim.type("2Gicup -");
  await becomes(() => neovim.row(2), "cup - ->");
  assert.deepEqual(await neovim.errors(), []);
  await neovim.type("<Esc>gg");
  await eventually(async () => assert.match((await neovim.errors()).join(), /->/));
  await neovim.type("2G$:lua vim.lsp.buf.code_action({ apply = true })<CR>");
  await becomes(() => line(2), "cup ->");
  await becomes(() => neovim.errors(), []);
});

test("an open string is an error only once the caret leaves", async () => {
  await open("string.brew");
  await neovim.type('2Gi"green');
  await becomes(() => neovim.groups(2, 2), ["@lsp.type.string"]);
  assert.deepEqual(await neovim.errors(), []);
  await neovim.type("<Esc>gg");
  await becomes(() => neovim.errors(), ["unterminated string"]);
});

test("a keyword added to the grammar recolours a document, on disk or unsaved", async () => {
  await open("reload.brew");
  assert.deepEqual(await neovim.groups(1, 6), NAME);
  writeFiles(neovim.folder, { "brew.inkling": `${BREW_GRAMMAR}%specials "water"\n` });
  await becomes(() => neovim.groups(1, 6), KEYWORD);

  assert.deepEqual(await neovim.groups(3, 6), NAME);
  await neovim.type(":split brew.inkling<CR>");
  await becomes(() => neovim.lua('vim.fn.expand("%:t")'), "brew.inkling");
  await neovim.type('Go%specials "tea"<Esc><C-w>p');
  await becomes(() => neovim.lua('vim.fn.expand("%:t")'), "reload.brew");
  await becomes(() => neovim.groups(3, 6), KEYWORD);
});

function clientCount(): Promise<number> {
  return neovim.lua("#vim.lsp.get_clients({ bufnr = 0 })");
}

test("a new buffer is attached once it is written under a name", async () => {
  await neovim.type("<C-\\><C-n>:enew<CR>ipour milk<Esc>:write new.brew<CR>");
  await becomes(() => neovim.lua('vim.fn.expand("%:t")'), "new.brew");
  await becomes(() => neovim.groups(1, 1), KEYWORD);
});

test("the mark outlives a colour scheme, and reloading a file adds nothing", async () => {
  await open("again.brew");
  const autocommands = () => neovim.lua('#vim.api.nvim_get_autocmds({ event = "CursorMovedI" })');
  const atFirst = await autocommands();
  for (const keyword of ["steep", "strain"]) {
    writeFiles(neovim.folder, { "again.brew": `a ${keyword}\n` });
    await neovim.type(":edit<CR>");
    await becomes(() => line(1), `a ${keyword}`);
    await becomes(() => neovim.groups(1, 3), KEYWORD);
  }
  assert.equal(await autocommands(), atFirst);
  assert.equal(await clientCount(), 1);

  await neovim.type(":colorscheme blue<CR>");
  await becomes(() => neovim.lua('vim.g.colors_name or ""'), "blue");
  const look = 'vim.api.nvim_get_hl(0, { name = "@lsp.mod.incomplete" }).underline';
  assert.equal(await neovim.lua(look), true);
});

test("a file is left alone unless a grammar claims it, now or later", async () => {
  await neovim.type(":edit notes.txt<CR>:edit first.late<CR>");
  await becomes(() => neovim.lua('vim.fn.expand("%:t")'), "first.late");
  writeFiles(neovim.folder, { "late.inkling": '%specials "wake"\n' });
  await becomes(() => neovim.groups(1, 1), KEYWORD);
  fs.rmSync(path.join(neovim.folder, "late.inkling"));
  await becomes(clientCount, 0);

  await neovim.type(":buffer notes.txt<CR>");
  await becomes(() => neovim.lua('vim.fn.expand("%:t")'), "notes.txt");
  assert.equal(await clientCount(), 0);
  assert.equal(await neovim.lua("vim.bo.omnifunc"), "");
});

test("a comment over several lines of a CRLF file ends where it should", async () => {
  await neovim.type(":edit windows.note<CR>");
  await becomes(() => neovim.lua('vim.fn.expand("%:t")'), "windows.note");
  await becomes(() => neovim.groups(4, 4), ["@lsp.type.comment"]);
  assert.deepEqual(await neovim.groups(4, 6), NAME);
});

test("a name from the document is completed", async () => {
  await open("leave.brew");
  await neovim.type("2GSwat<C-x><C-o>");
  await becomes(() => line(2), "water");
  assert.equal(await neovim.lua("vim.v.errmsg"), "");
});

test("a keyword's snippet is below it, and a finished line is formatted on request", async () => {
  await open("snippet.job");
  await neovim.type(":lua vim.lsp.on_type_formatting.enable()<CR>Goy=1<CR>");
  await becomes(() => line(3), "y = 1");
  await neovim.type("i<C-x><C-o>");
  await becomes(() => line(4), "if");
  await neovim.type("<C-n><C-y>");
  await becomes(() => neovim.lua("vim.fn.getline(4, 6)"), ["if name then", "\t", "end"]);
});

test("a write formats the file if asked to, and the cursor stays with its text", async () => {
  await neovim.type("<C-\\><C-n>:lua require('inkling').setup({ format_on_save = true })<CR>");
  await open("tidy.job");
  await neovim.type(":setlocal expandtab shiftwidth=2<CR>6Gf0:write<CR>");
  const saved = () => fs.readFileSync(path.join(neovim.folder, "tidy.job"), "utf8");
  await becomes(saved, "if x then\n\n\n  wait = 10\nend\n");
  assert.deepEqual(await neovim.lua("vim.api.nvim_win_get_cursor(0)"), [4, 10]);
});

test("a Markdown file is served once a fence names a language, and gq still wraps", async () => {
  await neovim.type("<C-\\><C-n>:silent only | edit guide.md<CR>");
  await becomes(() => neovim.lua('vim.fn.expand("%:t")'), "guide.md");
  assert.equal(await neovim.lua("#vim.lsp.get_clients({ bufnr = 0 })"), 0);
  await neovim.type("Go```brew<CR>pour water<CR>```<Esc>");
  await becomes(() => neovim.groups(7, 1), KEYWORD);
  await neovim.type("Ost");
  await becomes(() => neovim.row(8), "st steep · strain");
  assert.deepEqual(await neovim.groups(1, 3), []);
  assert.equal(await neovim.lua("vim.bo.formatexpr"), "");
  await neovim.type("<Esc>:edit!<CR>");
});
