// Usage: tsx tests/playground/picture.ts FOLDER
// Takes the manual's picture of the playground that is built in the folder.
import * as path from "node:path";

import { serve } from "../../playground/serve";
import { launchChromium } from "../support/chromium";
import { becomes, ROOT } from "../support/project";
import { Playground } from "./playground";

async function main(folder = ""): Promise<void> {
  const [site, browser] = await Promise.all([serve(folder, 0), launchChromium()]);
  try {
    const viewport = { width: 1280, height: 800 };
    const page = await browser.newPage({ viewport, colorScheme: "dark", deviceScaleFactor: 1.25 });
    const play = new Playground(page);
    await page.goto(`${site.url}#example=model`);
    await play.document.editor.getByText("Email").last().click();
    await play.press("ArrowDown", "End", "Enter");
    await play.type("en");
    await becomes(() => play.document.marked("hint"), ["enum · entity"]);
    await play.press("Escape");
    await page.mouse.move(0, 0);
    await page.waitForTimeout(1000);
    await page.screenshot({ path: path.join(ROOT, "docs/images/playground.png") });
  } finally {
    await Promise.all([site.close(), browser.close()]);
  }
}

void main(...process.argv.slice(2));
