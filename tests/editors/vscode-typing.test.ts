// Valid text that is typed key by key is the text that ends up in the file, with default settings.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";

import { becomes, eventually, ROOT, writeFiles } from "../support/project";
import { VsCode } from "./vscode";

const SCRIPT_GRAMMAR = `%brackets "(" ")" "{" "}"
COMMENT: /#.*/ -> skip
BLOCK_COMMENT: "/*" ... "*/" -> skip
file: statement*
statement: "if" value "then" statement* ("else" statement*)? "end"
         | NAME "=" value
value: NAME ("(" value* ")")? | NUMBER | STRING | "nil" | "{" value* "}"
`;

// The typist leaves the margins to the editor, and types every closer. A ⌫ is Backspace.
const PROGRAMS = {
  script: `x = n
if x then
    # sad :(
    endless = say(":(" "\\\\")

    if n then y = nil end
else
    y = {
        e
    }
end
/* a {
"b */
y = e
`,
  zig: `const t = f(.{
    .a = '(',
    .b = tru,
});
fn f() void {
    if (t) {
        return;
    } else u[0] = "{";
}
`,
  py: `def f(a):
    """It's (a."""
    if a:  # or [
        return N
⌫    b = [
        'c"',
    ]
⌫i = f
`,
  template: `Say "hi :(
{% if a %}
{{ a | b("}}") }}
{% end if %}
`,
};
// An unanswered typist is instant, and the server says nothing until the last key. For one who is
// ahead, it catches up after every other line, so corrections land in the middle of open blocks.
const SPEEDS = { slow: 60, instant: 0, unanswered: 0, ahead: 0 };
const CATCH_UP_MS = 300;

let code: VsCode;

before(async () => {
  const files: Record<string, string> = {
    "script.inkling": SCRIPT_GRAMMAR,
    "template.inkling": fs.readFileSync(`${ROOT}/examples/template/template.inkling`, "utf8"),
    "help.script": "",
    "snippet.script": "",
    "tidy.script": "if x then\n  y=1\n\n\n\n\nz=f( a  b )\nend",
    "finish.script": "",
    "match.script": 'x = f(a ")" b)\n',
    "after.zig": "fn f() void {\n    \n}\n",
  };
  for (const extension of Object.keys(PROGRAMS)) {
    for (const speed of Object.keys(SPEEDS)) files[`${speed}.${extension}`] = "";
  }
  code = await VsCode.launch({ files, settings: { "inkling.takeOver": ["python"] } });
});
after(() => code.close());

async function openServed(file: string): Promise<void> {
  await code.open(file);
  // The status bar alone would not do: for a moment it still names the last file's language.
  await code.page.locator('.editor-instance[data-mode-id^="inkling-"]').waitFor();
  await becomes(async () => (await code.language()).length, 1);
}

/** The extension, and the server in it, are installed beside the workspace. */
function signalServer(signal: NodeJS.Signals): void {
  const home = path.dirname(code.folder) + path.sep;
  const isServer = (id: string) => {
    try {
      // Node comes before the universal extension's program.
      const words = fs.readFileSync(`/proc/${id}/cmdline`, "utf8").split("\0");
      return words[words.indexOf("serve") - 1]?.startsWith(home);
    } catch {
      return false;
    }
  };
  const server = fs.readdirSync("/proc").find(isServer);
  assert.ok(server, "the server is not running");
  process.kill(Number(server), signal);
}

/** A save waits only so long for a busy machine, so it may take more than one. */
function savedAs(file: string, text: string): Promise<void> {
  return becomes(async () => {
    await code.press("Control+S");
    return fs.readFileSync(path.join(code.folder, file), "utf8");
  }, text);
}

for (const [speed, delay] of Object.entries(SPEEDS)) {
  for (const [extension, program] of Object.entries(PROGRAMS)) {
    test(`a .${extension} program is saved as typed, by a typist who is ${speed}`, async () => {
      const file = `${speed}.${extension}`;
      await openServed(file);
      for (const [number, line] of program.split("\n").slice(0, -1).entries()) {
        if (speed === "unanswered" || speed === "ahead") signalServer("SIGSTOP");
        if (line.startsWith("⌫")) await code.press("Backspace");
        await code.type(line.replace(/^⌫? */, ""), delay);
        // These lines end in a name that starts a keyword or another name.
        if (delay > 0 && /(= [nef]|return N)$/.test(line)) {
          await code.listOpensAfter(line.slice(-1));
        }
        await code.press("Enter");
        if (speed === "ahead" && number % 2 === 0) {
          signalServer("SIGCONT");
          await code.page.waitForTimeout(CATCH_UP_MS);
        }
      }
      signalServer("SIGCONT");
      await savedAs(file, program.replaceAll("⌫", ""));
    });
  }
}

test("a typist who leaves the closers to the editor gets them, and Tab accepts", async () => {
  await openServed("help.script");
  await code.type("if ready then\nx = {\nf(rea", SPEEDS.slow);
  await code.listOpensAfter("a");
  await code.suggests("ready");
  await code.press("Tab");
  await code.type(' "a\\"', SPEEDS.slow);
  await savedAs("help.script", 'if ready then\n    x = {\n        f(ready "a\\"")\n    }');
});

test("Tab accepts a keyword alone, and its snippet is further down", async () => {
  await openServed("snippet.script");
  await code.type("i");
  await code.listOpensAfter("i");
  await code.suggests("if");
  await code.press("ArrowDown");
  await code.suggests("if … then … end");
  await code.press("Tab");
  await code.type("1");
  await code.press("Tab");
  await code.type("y = 2");
  await savedAs("snippet.script", "if 1 then\n    y = 2\nend");
});

test("a bracket in a string is not matched", async () => {
  await openServed("match.script");
  await code.goTo(1, 6);
  await becomes(() => code.outlinedColumns(), [6, 14]);
  await code.press("Control+Shift+Backslash");
  await code.caretAt(1, 14);
});

test("what may follow a whole keyword is offered on request", async () => {
  await openServed("after.zig");
  await code.goTo(2, 5);
  await code.type("if", SPEEDS.slow);
  // A request that comes straight after a key is taken for VS Code's own.
  await eventually(async () => {
    await code.press("Escape", "Control+Space");
    await code.suggestions.locator(".label-name", { hasText: "(" }).waitFor({ timeout: 2000 });
  });
  await code.suggests("(");
});

// These come last, since they change the settings.
test("a save formats the file, and the caret stays with its text", async () => {
  const settings = { "editor.formatOnSave": true };
  writeFiles(code.folder, { ".vscode/settings.json": JSON.stringify(settings) });
  await openServed("tidy.script");
  await code.goTo(7, 9);
  await savedAs("tidy.script", "if x then\n  y = 1\n\n\n  z = f(a b)\nend\n");
  await code.caretAt(5, 11);
});

test("formatting on type tidies a finished line, and loses no key", async () => {
  const settings = { "editor.formatOnType": true };
  writeFiles(code.folder, { ".vscode/settings.json": JSON.stringify(settings) });
  await openServed("finish.script");
  await eventually(async () => {
    await code.press("Control+A", "Delete");
    await code.type("x=1\n");
    await code.editor.locator(".view-line", { hasText: /x\s=\s1/ }).waitFor({ timeout: 2000 });
  });
  await code.type(PROGRAMS.script.replaceAll(/^ +/gm, ""));
  await savedAs("finish.script", `x = 1\n${PROGRAMS.script}`);
});
