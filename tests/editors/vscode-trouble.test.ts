// Restricted Mode, and a server that is missing or crashes.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";

import { becomes, BREW_GRAMMAR, PROGRAM, scratchFolder } from "../support/project";
import { VsCode } from "./vscode";

const scratch = scratchFolder();
const program = path.join(scratch, "inkling");
const processIds = path.join(scratch, "process-ids");
const FILES = {
  "brew.inkling": BREW_GRAMMAR,
  "tea.brew": "pour water\n\npour tea\n",
  ".vscode/settings.json": JSON.stringify({ "inkling.server.path": "/the/workspace's/choice" }),
};

let code: VsCode;

before(async () => {
  const settings = { "inkling.server.path": program };
  code = await VsCode.launch({ files: FILES, settings, restricted: true });
});
after(() => code.close());

function serversStarted(): number[] {
  return fs.readFileSync(processIds, "utf8").trim().split("\n").map(Number);
}

test("a missing server is named, and a workspace that is not trusted cannot choose it", async () => {
  await code.notification(`${program}: there is no such file`).waitFor();
  await code.page.locator(".statusbar", { hasText: "Restricted Mode" }).waitFor();
});

test("once the server is there, the message's button starts it", async () => {
  const script = `#!/bin/sh
[ "$1" != serve ] || echo $$ >>"${processIds}"
exec "${PROGRAM}" "$@"
`;
  fs.writeFileSync(program, script, { mode: 0o755 });
  await code.notification("no such file").getByText("Restart Server").click();
  await code.open("tea.brew");
  await becomes(() => code.language(), ["brew"]);
});

test("a crashed server is started again, until it has crashed too often", async () => {
  await code.goTo(2, 1);
  for (let crashes = 1; crashes <= 4; ++crashes) {
    await code.type("st");
    await becomes(() => code.hints(), ["steep · strain"]);
    const id = serversStarted()[crashes - 1];
    assert.ok(id);
    process.kill(id, "SIGKILL");
    await becomes(() => code.hints(), []);
    if (crashes === 4) break;
    // Only a server that has the document's latest text can underline this.
    await code.press("Backspace", "Backspace");
    await code.type("- ");
    await becomes(() => code.errorCount(), 1);
    await code.press("Backspace", "Backspace");
    await becomes(() => code.errorCount(), 0);
  }
  await code.notification("keeps crashing").waitFor();
  assert.equal(serversStarted().length, 4);
});
