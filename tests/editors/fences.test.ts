// Markdown's fences in real VS Code, beside its own support for the rest of the file.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";

import { becomes, BREW_GRAMMAR, eventually } from "../support/project";
import { VsCode } from "./vscode";

const GUIDE = "# Tea\n\nFirst the water.\n\n- Then:\n\n  ```brew\n  pour water\n\n  ```\n";

let code: VsCode;
before(async () => {
  code = await VsCode.launch({ files: { "brew.inkling": BREW_GRAMMAR, "guide.md": GUIDE } });
});
after(() => code.close());

test("a half-typed keyword in a fence shows its hint, and the heading keeps its colour", async () => {
  await code.open("guide.md");
  await eventually(async () => {
    const [keyword, name] = await code.styles(8, "pour", "water");
    assert.notEqual(keyword.colour, name.colour);
  });
  await code.goTo(9, 1);
  await code.type("  str", 80);
  await becomes(() => code.hints(), ["strain"]);
  await becomes(async () => (await code.style(9, "str")).incomplete, true);
  assert.notEqual((await code.style(1, "Tea")).colour, (await code.style(3, "First")).colour);
  assert.deepEqual(await code.language(), []);

  await code.press("Control+Space");
  await code.suggests("strain");
  await code.press("Tab");
  await becomes(() => code.line(9), "  strain");
  await becomes(() => code.hints(), []);
  assert.equal(await code.errorCount(), 0);
});
