// Usage: tsx bench/playground.ts FOLDER GRAMMAR TEXT
// Makes `nil` a keyword in the playground, again and again, and prints the seconds from each input
// event to the end of the frame that shows its new colour.
import * as fs from "node:fs";

import { serve } from "../playground/serve";
import { linkOf, Playground } from "../tests/playground/playground";
import { launchChromium } from "../tests/support/chromium";

const ROUNDS = 21;
const INSERTED = '"nil" | ';

/** Runs in the page. */
function timeNextEdit(): { seconds: Promise<number> } {
  const seconds = new Promise<number>((resolve) => {
    let start = 0;
    addEventListener("beforeinput", (event) => (start = event.timeStamp), { once: true });
    new MutationObserver((_changes, observer) => {
      const keywords = document.querySelectorAll("#document-part .t-keyword");
      if (![...keywords].some((keyword) => keyword.textContent === "nil")) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - start) / 1000)));
    }).observe(document.body, { subtree: true, childList: true, attributes: true });
  });
  return { seconds };
}

async function main(folder = "", grammar = "", text = ""): Promise<void> {
  const [site, browser] = await Promise.all([serve(folder, 0), launchChromium()]);
  try {
    const page = await browser.newPage();
    const play = new Playground(page);
    const link = linkOf({ "fun.inkling": fs.readFileSync(grammar, "utf8") }, { "a.fun": text });
    await page.goto(site.url + link);
    await play.grammar.goTo('"true"');
    for (let round = 0; round < ROUNDS; ++round) {
      await play.hasKeywords("let", "λ", "if", "then", "else", "in", "true");
      await page.waitForTimeout(400);
      const timer = await page.evaluateHandle(timeNextEdit);
      await page.keyboard.insertText(INSERTED);
      console.log(await timer.evaluate(({ seconds }) => seconds));
      await play.press("Control+z");
    }
  } finally {
    await Promise.all([site.close(), browser.close()]);
  }
}

void main(...process.argv.slice(2));
