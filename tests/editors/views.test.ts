// The syntax tree and the railroad diagrams in VS Code.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";

import { becomes, eventually } from "../support/project";
import { VsCode } from "./vscode";

const GRAMMAR = `%files "*.sums"
file: item*
item: sum ";"
sum: sum "+" atom | atom
atom: NUMBER | NAME | "<b>"
`;
const FILES = {
  "sums.inkling": GRAMMAR,
  "a.sums": "one;\ntwo + 22;\n",
  "long.sums": Array.from({ length: 200 }, (_, i) => `n${i};\n`).join(""),
  "Hi.g4": "grammar Hi;\nall: 'hi' ID*;\nID: [a-z]+;\n",
};

let code: VsCode;
before(async () => (code = await VsCode.launch({ files: FILES })));
after(() => code.close());

const tree = () => code.page.getByRole("tree", { name: "Syntax Tree" });
const selected = () => tree().locator(".selected .monaco-icon-label").allTextContents();
const diagrams = () => code.page.frameLocator("iframe.webview").frameLocator("#active-frame");
const boxes = () => diagrams().locator(".current text").allTextContents();

test("the tree follows the caret and the grammar, and a click selects text", async () => {
  await code.open("a.sums");
  await becomes(() => code.language(), ["sums"]);
  await code.run("Inkling: Show Syntax Tree");
  await becomes(selected, ["NAMEone"]);
  await code.goTo(2, 7);
  await becomes(selected, ["NUMBER22"]);
  await code.type("3");
  await becomes(selected, ["NUMBER322"]);

  const renamed = `${GRAMMAR.replace("NUMBER", "DIGITS")}DIGITS: /[0-9]+/\n`;
  fs.writeFileSync(path.join(code.folder, "sums.inkling"), renamed);
  await becomes(selected, ["DIGITS322"]);

  await tree()
    .getByRole("treeitem")
    .filter({ hasText: /^sumtwo$/ })
    .click();
  await code.page.getByText("Ln 2, Col 1 (3 selected)").waitFor();
  await code.press("ArrowRight");
  await tree()
    .getByRole("treeitem")
    .filter({ hasText: /^atomtwo$/ })
    .waitFor();
});

test("a long list of children comes in parts", async () => {
  await code.open("long.sums");
  await becomes(selected, ["NAMEn0"]);
  await tree().locator(".selected").click();
  await code.press("End");
  await tree().getByText("more…").click();
  await becomes(selected, ["itemn51;"]);
});

test("the diagrams follow the caret and the edits, and a click goes to a rule", async () => {
  await code.open("sums.inkling");
  await code.run("Inkling: Show Railroad Diagrams");
  await code.goTo(3, 14);
  await becomes(boxes, ["sum", ";"]);
  await code.type(' | ("a" ');
  await eventually(async () => assert.match(await code.line(3), /\("a" \)$/));
  await becomes(boxes, ["sum", ";", "a"]);
  // The list that the typing opened, perhaps late, lies over the diagrams.
  await eventually(async () => {
    await code.press("Escape");
    await diagrams().locator("[data-name=atom]").first().click({ timeout: 10_000 });
  });
  await becomes(boxes, ["DIGITS", "NAME", "<b>"]);

  await code.run("View: Focus First Editor Group");
  await code.open("Hi.g4");
  await becomes(boxes, ["hi", "ID"]);
});
