// What the two editors and the three panels do.
import assert from "node:assert/strict";
import { test } from "node:test";

import { becomes, BREW_GRAMMAR, eventually } from "../support/project";
import { linkOf, usePlayground } from "./playground";

const open = usePlayground();

const LETS = `%brackets "{" "}"
COMMENT: /#.*/ -> skip
file: item*
item: "let" NAME[def variable] "=" sum ";" | "group" "{" item* "}"
sum: sum "+" atom | atom
atom: NUMBER | NAME[ref variable]
/// Names a **value**.
%specials "let"
`;
const lets = (text: string) => linkOf({ "lets.inkling": LETS }, { "a b é.txt": text });

test("the document follows the grammar, and keeps its colours while that is broken", async (t) => {
  const play = await open(t, linkOf({ "b.inkling": BREW_GRAMMAR }, { a: "steep 😀 sip pour" }));
  await play.hasKeywords("steep", "pour");
  await play.grammar.goTo();
  await play.type('%specials "sip"');
  await play.hasKeywords("steep", "sip", "pour");
  await play.type("\nrule: missing ");
  await becomes(() => play.grammar.summary(), "1 error");
  assert.match((await play.document.summary()) ?? "", /The grammar has errors/);
  await play.hasKeywords("steep", "sip", "pour");
});

test("half a keyword has a mark and a hint, until the caret leaves", async (t) => {
  const play = await open(t, linkOf({ "b.inkling": BREW_GRAMMAR }, { a: "pour\n" }));
  await play.hasKeywords("pour");
  await play.document.goTo();
  await play.type("st");
  await becomes(() => play.document.marked("hint"), ["steep · strain"]);
  await becomes(() => play.document.marked("t-incomplete"), ["st"]);
  await play.press("Control+Home");
  await becomes(() => play.document.marked("hint"), []);
});

test("Enter takes only an item that was moved to, and Tab the first", async (t) => {
  const play = await open(t, lets("let total = 1;\nlet to = 2;\nlet x = "));
  const offers = () => play.page.locator(".cm-completionLabel").allTextContents();
  const lastLines = async () => (await play.document.text()).split("\n").slice(2).join("|");
  const isOffered = () =>
    play.page.locator(".cm-tooltip-autocomplete:not([class*=disabled])").waitFor();
  await play.hasKeywords("let", "let", "let");
  await play.document.goTo();
  await play.type("to");
  await becomes(offers, ["total"]);
  await play.press("Enter");
  assert.match(await lastLines(), /^let x = to\| *$/);

  await play.type("+ tot");
  await isOffered();
  await play.press("Tab");
  await play.type(" + tot");
  await isOffered();
  await play.press("ArrowDown", "Enter");
  assert.match(await lastLines(), /^let x = to\| *\+ total \+ total$/);
  await play.type("; ");
  await play.press("Control+Space");
  await becomes(async () => (await offers()).sort(), ["group", "let"]);
});

test("new lines get their margins", async (t) => {
  const play = await open(t, lets("let a = 1;\n"));
  await play.hasKeywords("let");
  await play.document.goTo();
  await play.type("group {\nlet b = a;\n}");
  await becomes(() => play.document.text(), "let a = 1;\ngroup {\n  let b = a;\n}");
});

test("the list of problems does not cover the line that is typed", async (t) => {
  const play = await open(t, linkOf({ "lets.inkling": LETS }, { a: "group {}\n".repeat(80) }));
  await play.document.goTo();
  await play.document.part.locator(".t-keyword").last().waitFor();
  await play.page.waitForTimeout(300);
  await play.type(";");
  const list = play.document.part.locator(".findings li");
  await list.waitFor();
  await eventually(async () => {
    const line = await play.document.editor.locator(".cm-line").last().boundingBox();
    const editor = await play.document.part.locator(".cm-scroller").boundingBox();
    assert.ok(line && editor && line.y + line.height <= editor.y + editor.height + 1);
  });
});

test("an error has a quick fix, by key or by button", async (t) => {
  const play = await open(t, lets("let price = 1;\nlet a = prize;\nlet b = pric + 1;\n"));
  await becomes(() => play.document.summary(), "2 errors");
  assert.deepEqual(await play.document.marked("cm-lintRange-error"), ["prize", "pric"]);
  await play.document.goTo();
  await play.press("F8", "Control+.");
  await becomes(() => play.document.summary(), "1 error");
  await play.page.locator(".findings .fix").click();
  await becomes(() => play.document.summary(), "No problems");
  assert.equal(await play.document.text(), "let price = 1;\nlet a = price;\nlet b = price + 1;\n");
});

test("hover shows the grammar's words, under the pointer or at the caret", async (t) => {
  const play = await open(t, lets("let a = 1;\nlet b = a;"));
  const tooltip = play.page.locator(".cm-tooltip-hover");
  await play.document.editor.locator(".t-keyword").first().hover();
  await becomes(() => tooltip.locator("strong").allTextContents(), ["value"]);
  await play.page.mouse.move(0, 0);
  await play.document.goTo("a;");
  await play.press("Control+i");
  await becomes(() => tooltip.locator("code").allTextContents(), ["let a = 1;"]);
});

test("definition, references and rename work in the document", async (t) => {
  const play = await open(t, lets("let aa = 1;\nlet b = aa + aa;"));
  await play.hasKeywords("let", "let");
  await play.document.goTo("aa;");
  await becomes(() => play.document.marked("occurrence"), ["aa", "aa", "aa"]);
  await play.press("F12");
  await becomes(() => play.rows("#tokens", "[aria-selected]"), ["1:5 NAME aa @variable"]);
  await play.press("Shift+F12");
  await becomes(async () => (await play.document.listed()).length, 3);
  await play.press("Escape", "F2");
  await play.page.getByLabel("New name").fill("let");
  await play.press("Enter");
  await play.tells(/'let'/);
  await play.press("F2");
  await play.page.getByLabel("New name").fill("größe");
  await play.press("Enter");
  await becomes(() => play.document.text(), "let größe = 1;\nlet b = größe + größe;");
  await play.press("Control+z");
  await becomes(() => play.document.text(), "let aa = 1;\nlet b = aa + aa;");
});

test("the grammar has colours, completion, and names across its files", async (t) => {
  const grammars = {
    "main.inkling": 'top: word*\n%include "w.inkling"\n',
    "w.inkling": 'word: "hi"',
  };
  const play = await open(t, linkOf(grammars, { a: "hi" }));
  await becomes(() => play.grammar.marked("t-keyword"), ["%include"]);
  await play.grammar.goTo();
  await play.type("%bra");
  await play.page.getByRole("option", { name: "%brackets" }).click();
  await play.type(' "(" ")"');
  await becomes(() => play.grammar.summary(), "No problems");
  await play.grammar.goTo("word");
  await play.press("F12");
  await becomes(() => play.grammar.text(), 'word: "hi"');
  await play.press("F2");
  await play.page.getByLabel("New name").fill("greeting");
  await play.press("Enter");
  await play.tells(/2 places/);
  await becomes(() => play.rows("#tree"), ["top", "greeting", "hi"]);
});

test("the tree and the tokens follow the caret, and select text", async (t) => {
  const play = await open(t, lets("let a = 1; # one\nlet b = a + 22;"));
  await play.hasKeywords("let", "let");
  await play.document.goTo("22");
  const path = ["item", "let", "NAME b", "=", "sum", "sum a", "+", "atom", "NUMBER 22", ";"];
  await becomes(() => play.rows("#tree"), ["file", "item let a = 1;", ...path]);
  assert.deepEqual(await play.rows("#tree", "[aria-selected]"), ["NUMBER 22"]);
  await becomes(() => play.rows("#tokens", "[aria-selected]"), ["2:13 NUMBER 22 @number"]);
  assert.ok((await play.rows("#tokens")).includes("1:12 COMMENT # one skipped @comment"));

  await play.press("F6", "ArrowLeft", "ArrowUp", "ArrowUp", "ArrowUp", "Enter");
  await becomes(() => play.document.selected(), "a + 22");
  await play.page.locator("#tree .row", { hasText: "let a = 1;" }).click();
  await becomes(async () => (await play.rows("#tree")).slice(1, 4), ["item", "let", "NAME a"]);
  await play.page.locator("#tokens .row", { hasText: "# one" }).click();
  await play.press("Enter");
  await becomes(() => play.document.selected(), "# one");
});

test("a long document has colours and a tree wherever one goes", async (t) => {
  const text = Array.from({ length: 5000 }, (_, i) => `let a${i} = ${i};`).join("\n");
  const play = await open(t, lets(text));
  await play.page.locator("#tree .more").click();
  await eventually(async () =>
    assert.ok((await play.rows("#tree")).includes("item let a99 = 99;")),
  );
  await play.document.goTo();
  await becomes(async () => (await play.document.marked("t-number")).at(-1), "4999");
  await becomes(() => play.rows("#tokens", "[aria-selected]"), ["5000:17 ; ; @operator"]);
});

test("the diagram follows the caret and the edits in the grammar", async (t) => {
  const play = await open(t, lets(""));
  const boxes = () => play.page.locator("#diagram text").allTextContents();
  await play.grammar.goTo("sum:");
  await becomes(boxes, ["sum", "+", "atom", "atom"]);
  await play.page.locator("#diagram [data-name=atom]").first().click();
  await becomes(boxes, ["NUMBER", "NAME"]);
  await play.grammar.editor.focus();
  await play.press("End");
  await play.type(' | ("a" ');
  await play.page.locator("#diagram.stale").waitFor();
  await play.type('"b")+');
  await becomes(boxes, ["NUMBER", "NAME", "a", "b"]);
});

test("both sides are formatted, and a line with an error is left as it is", async (t) => {
  const play = await open(t, lets("group {\nlet   a = 1 + 2;\n}\n"));
  await play.hasKeywords("group", "let");
  await play.document.goTo();
  await play.press("Shift+Alt+F");
  await becomes(() => play.document.text(), "group {\n  let a = 1 + 2;\n}\n");
  await play.type("let   = ;");
  await play.press("Enter");
  await play.press("Shift+Alt+F");
  await play.tells(/Nothing changed|not formatted/);
  assert.match(await play.document.text(), /\nlet {3}= ;\n/);

  await play.grammar.goTo();
  await play.type('%specials "group"   ');
  await play.grammar.part.getByRole("button", { name: "Format" }).click();
  await eventually(async () => assert.match(await play.grammar.text(), /%specials "group"\n$/));
});

test("a name is followed and renamed across documents", async (t) => {
  const grammar = `%files "*.n"
%share folder
file: ("let" NAME[def variable] | "use" NAME[ref variable])*`;
  const play = await open(
    t,
    linkOf({ "n.inkling": grammar }, { "a.n": "use x", "é b.n": "let x" }),
  );
  await play.hasKeywords("use");
  await play.document.goTo("x");
  await play.press("F2");
  await play.page.getByLabel("New name").fill("y");
  await play.press("Enter");
  await becomes(() => play.document.text(), "use y");
  await play.press("F12");
  await becomes(() => play.document.text(), "let y");
});
