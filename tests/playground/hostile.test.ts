// Links that mean harm, and an engine that hangs or crashes.
import assert from "node:assert/strict";
import { test } from "node:test";

import { becomes, BREW_GRAMMAR, eventually } from "../support/project";
import { linkOf, packedLink, Playground, usePlayground } from "./playground";

const open = usePlayground();
const BREW = linkOf({ "brew.inkling": BREW_GRAMMAR }, { a: "steep\n" });
const MARKUP = "<img src=x onerror=alert(1)><b id=made>";

test("markup stays text wherever it is shown", async (t) => {
  const grammar = `/// ${MARKUP} ![a](x.png) [b](javascript:alert(1)) <javascript:alert(1)>
%specials "${MARKUP}"
all: ("${MARKUP}" "go")*
`;
  const play = await open(
    t,
    linkOf({ [`${MARKUP}.inkling`]: grammar }, { [MARKUP]: `${MARKUP} go go ` }),
  );
  const shows = async (selector: string) => {
    await play.page
      .locator(selector, { hasText: MARKUP.slice(0, 25) })
      .first()
      .waitFor();
    assert.equal(await play.page.locator("#made, main img[src], main a").count(), 0, selector);
  };
  for (const selector of [".tabs", ".cm-line", "#tree", "#tokens"]) await shows(selector);
  await play.document.goTo("img");
  await play.press("Control+i");
  await shows(".cm-tooltip-hover");
  await play.document.goTo();
  await play.type("<i");
  for (const selector of [".hint", ".cm-tooltip-autocomplete"]) await shows(selector);
  await play.press("ArrowDown");
  await shows(".cm-completionInfo");
  await play.grammar.goTo();
  await shows(".findings");
  await shows("#diagram");
});

test("a bad link says what is wrong with it, and the first example opens", async (t) => {
  const grammar = { "a.inkling": "" };
  const many = Object.fromEntries(Array.from({ length: 1000 }, (_, i) => [`d${i}`, ""]));
  const cases: [string, RegExp][] = [
    [packedLink(Buffer.alloc(1 << 29, " ")), /more than 2 MiB/],
    [BREW.slice(0, -20), /damaged or cut short/],
    ["#project=%%%<b>", /damaged/],
    [packedLink("[".repeat(1_000_000)), /damaged/],
    [packedLink("null"), /no grammar/],
    [packedLink('{"grammars":[{"name":"a.g4","text":7}]}'), /lacks its name or its text/],
    [linkOf(grammar, {}), /no document/],
    [linkOf(grammar, many), /more than 16 documents/],
    [linkOf({ "../colours/g4.inkling": "" }, { a: "" }), /cannot be named/],
    [linkOf(grammar, { "..": "" }), /cannot be named/],
    [linkOf(grammar, { "\uD800": "" }), /cannot be named/],
    [linkOf(grammar, { a: `a${"\u0301".repeat(9000)}\n`.repeat(100) }), /a has a pile of accents/],
    [linkOf(grammar, { b: "👩\u200D".repeat(250_000) }), /b has a pile/],
    [linkOf(grammar, { c: "\u1100".repeat(600_000) }), /c has a pile/],
    ["#example=__proto__", /no such example/],
  ];
  const play = await open(t, BREW);
  for (const [link, reason] of cases) {
    await play.page.evaluate((hash) => (location.hash = hash), BREW);
    await becomes(() => play.document.tabs(), ["a"]);
    await play.page.evaluate((hash) => (location.hash = hash), link);
    await play.tells(reason);
    await becomes(() => play.document.tabs(), ["library.model"]);
  }
});

const SUMS =
  'all: sum*\nsum: sum "+" sum | "(" sum ")" | NAME[ref variable] | "let" NAME[def variable]';
const words = (count: number) => Array.from({ length: count }, (_, i) => `"w${i}"`).join(" ");
const HEAVY: Record<string, [grammar: string, document: string]> = {
  "one long line": [SUMS, `let a ${"a+".repeat(900_000)}a`],
  "many long lines": [SUMS, `let a ${`${"a ".repeat(20_000)}\n`.repeat(45)}`],
  "a million lines": [SUMS, "\n".repeat(1_000_000)],
  "deep nesting": [SUMS, `${"(".repeat(90_000)}a${")".repeat(90_000)}`],
  "errors everywhere": [SUMS, ") § ".repeat(300_000)],
  "one long token": [SUMS, "a".repeat(1_900_000)],
  "text in both directions": [SUMS, "a א ".repeat(300_000)],
  "as many accents as may be": [SUMS, `a${"\u0301".repeat(15)}`.repeat(60_000)],
  "thousands of keywords": [`%specials ${words(25_000)}`, "w1 w2 "],
  "a long description": [`/// ${"*[a".repeat(600_000)}\n%specials "word"`, "word "],
  "an automaton that explodes": [
    Array.from({ length: 200 }, (_, i) => `T${i}: /[ab]*a[ab]{${20 + i}}c/`).join("\n"),
    "abba".repeat(100_000),
  ],
};

for (const [name, [grammar, text]] of Object.entries(HEAVY)) {
  test(`the page stays small and takes keys with ${name}`, async (t) => {
    const play = await open(t, linkOf({ "a.inkling": grammar }, { a: text }));
    await play.document.goTo();
    await play.type(" zq w");
    await eventually(async () => assert.match(await play.document.text(), / zq w$/));
    // That automaton needs minutes, and the page can only say so.
    const sign = name.includes("explodes") ? "#activity:text('Working…')" : "#tokens .row";
    await play.page.locator(`${sign}, #notice .warning`).first().waitFor();
    assert.ok((await play.page.locator("*").count()) < 50_000);
    await play.page.getByLabel("Example").selectOption("todo");
    await play.hasKeywords("task", "after", "done");
  });
}

async function inEngine({ page }: Playground, code: string): Promise<void> {
  await becomes(() => page.workers().length, 1);
  await page.workers()[0]?.evaluate(`void setTimeout(() => { ${code} })`);
}

test("the list of completions opens though a key overtakes its request", async (t) => {
  const play = await open(t, BREW);
  await play.hasKeywords("steep");
  await play.document.goTo();
  await inEngine(play, "for (const end = Date.now() + 1000; Date.now() < end; );");
  await play.page.keyboard.type("st", { delay: 100 });
  await play.page.locator(".cm-tooltip-autocomplete", { hasText: "steep" }).waitFor();
});

test("an engine that hangs is replaced, and what was typed meanwhile counts", async (t) => {
  const play = await open(t, BREW);
  await play.hasKeywords("steep");
  await inEngine(play, "for (;;);");
  await becomes(() => play.page.innerText("#activity"), "Working…");
  await play.document.goTo();
  await play.type("pour ");
  await play.tells(/no answer for 15 seconds, and was restarted/);
  await play.hasKeywords("steep", "pour");
});

test("an engine that crashes twice on one text rests until that changes", async (t) => {
  const play = await open(t, BREW);
  await play.hasKeywords("steep");
  await inEngine(play, 'throw new Error("on purpose")');
  await play.tells(/crashed .*on purpose.*restarted/);
  await eventually(() =>
    inEngine(play, 'postMessage({ method: "inkling/stopped", params: { error: "a trap" } })'),
  );
  await play.tells(/crashed \(a trap\), again/);
  await becomes(() => play.page.workers().length, 0);
  await play.document.goTo();
  await play.type("pour ");
  await play.hasKeywords("steep", "pour");
});

test("without its engine, the page says so and shows the text", async (t) => {
  const play = await open(t, BREW, {
    prepare: (page) => page.route("**/inkling.wasm", (route) => route.fulfill({ status: 404 })),
  });
  await play.tells(/cannot start: inkling.wasm gave status 404/);
  await becomes(() => play.document.text(), "steep\n");
});
