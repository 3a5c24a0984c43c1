// Names across files in real VS Code, and the README's picture of them.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";

import { becomes, eventually, writeFiles } from "../support/project";
import { PICTURE_OPTIONS, takePicture } from "./pictures";
import { VsCode } from "./vscode";

const FILES = {
  "model.inkling": `file: ("import" STRING[import] | type)*
type: "type" NAME[def type] ("{" field* "}")[members]
field: NAME[def property] ":" NAME[ref type, type]
COMMENT: /#.*/ -> skip
`,
  "people.model": "# Someone who has bought from us.\ntype Customer { friend: Customer }\n",
  "order.model": 'import "people.model"\ntype Order { buyer: Customer }\n',
  "bill.model": 'import "people.model"\ntype Bill { payer: Customer }\n',
};

let code: VsCode;
const onDisk = (name: string) => fs.readFileSync(path.join(code.folder, name), "utf8");

before(async () => (code = await VsCode.launch({ files: FILES, ...PICTURE_OPTIONS })));
after(() => code.close());

async function filesWithProblems(): Promise<string[]> {
  const names = code.page.locator(".markers-panel .monaco-list-row .label-name");
  return (await names.allInnerTexts()).sort();
}

test("a name leads to another file", async () => {
  await code.open("model.inkling");
  await code.press("Control+B");
  await code.run("View: New Editor Group Below");
  await code.open("order.model");
  await becomes(() => code.language(), ["model"]);
  await code.goTo(2, 23);
  const showHover = () =>
    eventually(async () => {
      // One that came before the other file was indexed would stay as it is.
      await code.press("Escape", "Control+K", "Control+I");
      await code.page.locator(".monaco-hover:visible").first().waitFor({ timeout: 5000 });
      const hover = await code.page.locator(".monaco-hover:visible").allInnerTexts();
      assert.match(hover.join(), /in people\.model\s+Someone who has bought/);
    });
  await showHover();
  await takePicture(code, "names.png", { width: 640, height: 340, prepare: showHover });
  await code.press("Escape", "F12");
  await becomes(() => code.line(2), "type Customer { friend: Customer }");
  await code.caretAt(2, 6);
  await code.press("Control+1", "Control+B");
  await code.run("View: Close All Editors");
});

test("a rename changes closed files", async () => {
  await code.open("order.model");
  await becomes(() => code.language(), ["model"]);
  await code.goTo(2, 23);
  await code.press("F2");
  await code.page.locator(".rename-input:focus").fill("Client");
  await code.press("Enter");
  await becomes(() => code.line(2), "type Order { buyer: Client }");
  await becomes(() => onDisk("bill.model"), FILES["bill.model"].replace("Customer", "Client"));
  await becomes(
    () => onDisk("people.model"),
    FILES["people.model"].replaceAll("Customer", "Client"),
  );
});

test("deleting a file puts errors on its importers, open or closed", async () => {
  // Closing an editor that is still being saved would open a dialog.
  await becomes(() => code.page.locator(".tab.dirty").count(), 0);
  const people = onDisk("people.model");
  await code.run("View: Close All Editors");
  await code.run("Problems: Focus on Problems View");
  await code.open("order.model");
  fs.rmSync(path.join(code.folder, "people.model"));
  await becomes(filesWithProblems, ["bill.model", "order.model"]);
  await becomes(() => code.errorCount(), 1);
  writeFiles(code.folder, { "people.model": people });
  await becomes(filesWithProblems, []);
});

test("renaming a file updates the imports of it", async () => {
  await code.open("people.model");
  await code.run("File: Reveal Active File in Explorer View");
  await code.press("F2");
  await code.page.locator(".explorer-folders-view input").fill("clients.model");
  await code.press("Enter");
  await code.page.locator(".monaco-dialog-box").getByRole("button", { name: "OK" }).click();
  await code.page.locator(".explorer-folders-view").getByText("clients.model").waitFor();
  await code.open("bill.model");
  await becomes(() => code.line(1), 'import "clients.model"');
  await becomes(filesWithProblems, []);
});
