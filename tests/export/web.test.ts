// An exported site in Chromium.
import assert from "node:assert/strict";
import { test } from "node:test";

import { usePlayground } from "../playground/playground";
import { becomes } from "../support/project";
import { exported, MARKUP } from "./exported";

const open = usePlayground(
  exported("site", "web", "menu/menu.inkling", "--example", "menu/lunch.menu", "--title", MARKUP),
);

test("the playground has the language, with its includes and its prelude", async (t) => {
  const playground = await open(t);
  const { document, grammar, page } = playground;
  await playground.hasKeywords("dish", "heat", "serve");
  await becomes(() => document.marked("t-macro"), ["pot"]);
  assert.deepEqual(
    [await grammar.tabs(), await document.tabs()],
    [["menu.inkling"], ["lunch.menu"]],
  );
  assert.equal(await page.title(), `${MARKUP} playground`);

  await document.goTo();
  await playground.type("# a note\nserve soup;");
  await becomes(() => Promise.resolve(page.url().includes("#project=")), true);
  // The link holds only what can be edited.
  await page.reload();
  await becomes(() => document.marked("t-comment"), ["# a note"]);
  await becomes(() => document.marked("t-macro"), ["pot"]);
});

test("the reference has each rule, and the grammar's text stays text", async (t) => {
  const { page } = await open(t);
  await page.getByRole("link", { name: "Reference" }).click();
  await page.waitForURL("**/reference.html");
  assert.equal(await page.title(), `${MARKUP} reference`);
  assert.deepEqual(await page.locator("h3").allInnerTexts(), ["file", "item", "step", "COMMENT"]);
  assert.equal(await page.locator("section svg").count(), 4);
  const documentation = await page.locator("#item p").first().innerText();
  assert.equal(documentation, `Something to eat, such as <soup>. ${MARKUP}`);
  assert.ok((await page.locator("#step svg").textContent())?.includes("</svg><b>"));
  assert.equal(await page.locator("img, b, script").count(), 0);
  await page.locator("#item").getByRole("link", { name: "step" }).click();
  assert.equal(await page.locator("section:target h3").innerText(), "step");
});
