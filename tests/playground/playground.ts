// Drives the built playground in Chromium, by keyboard and pointer, and reads what it displays.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, before, TestContext } from "node:test";
import { deflateRawSync } from "node:zlib";
import { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";

import { serve, Site } from "../../playground/serve";
import { launchChromium } from "../support/chromium";
import { becomes, eventually, PATIENCE_MS, ROOT } from "../support/project";

export const FOLDER = process.env.INKLING_PLAYGROUND ?? path.join(ROOT, "build/playground");

export function packedLink(json: string | Buffer): string {
  return `#project=${deflateRawSync(json).toString("base64url")}`;
}

/** Both arguments map names to texts. */
export function linkOf(grammars: Record<string, string>, documents: Record<string, string>) {
  const list = (files: Record<string, string>) =>
    Object.entries(files).map(([name, text]) => ({ name, text }));
  return packedLink(JSON.stringify({ grammars: list(grammars), documents: list(documents) }));
}

export class Side {
  readonly part: Locator;
  readonly editor: Locator;

  constructor(
    private readonly page: Page,
    name: "grammar" | "document",
  ) {
    this.part = page.locator(`#${name}-part`);
    this.editor = this.part.locator(".editors > :not([hidden]) .cm-content");
  }

  /** The lines in view, without hints. */
  text(): Promise<string> {
    return this.editor.evaluate((content) => {
      const copy = content.cloneNode(true) as HTMLElement;
      for (const added of copy.querySelectorAll(".hint, .cm-placeholder")) added.remove();
      return Array.from(copy.querySelectorAll(".cm-line"), (line) => line.textContent).join("\n");
    });
  }

  /** The texts that have a class, such as `t-keyword` or `hint`. */
  marked(className: string): Promise<string[]> {
    return this.editor.locator(`.${className}`).allTextContents();
  }

  tabs(): Promise<string[]> {
    return this.part.locator(".tabs button").allTextContents();
  }

  summary(): Promise<string | null> {
    return this.part.locator(".summary").textContent();
  }

  listed(): Promise<string[]> {
    return this.part.locator(".findings li").allTextContents();
  }

  /** Puts the caret before the first place where that text is, or at the end. */
  async goTo(text?: string): Promise<void> {
    const { keyboard } = this.page;
    await this.editor.focus();
    await keyboard.press(text === undefined ? "Control+End" : "Control+Home");
    if (text === undefined) return;
    const offset = (await this.text()).indexOf(text);
    assert.ok(offset >= 0, `The editor does not show ${text}`);
    for (let i = 0; i < offset; ++i) await keyboard.press("ArrowRight");
  }

  selected(): Promise<string | undefined> {
    return this.editor.evaluate(() => getSelection()?.toString());
  }
}

export class Playground {
  readonly grammar: Side;
  readonly document: Side;

  constructor(readonly page: Page) {
    this.grammar = new Side(page, "grammar");
    this.document = new Side(page, "document");
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  type(text: string): Promise<void> {
    return this.page.keyboard.type(text);
  }

  tells(pattern: RegExp): Promise<void> {
    return eventually(async () => assert.match(await this.page.innerText("#notice"), pattern));
  }

  hasKeywords(...keywords: string[]): Promise<void> {
    return becomes(() => this.document.marked("t-keyword"), keywords);
  }

  /** Each row of `#tree` or `#tokens`, or only those that match `only`, with its parts spaced. */
  rows(list: string, only = ""): Promise<string[]> {
    return this.page.locator(`${list} .row${only}`).evaluateAll((rows) =>
      rows.map((row) =>
        Array.from(row.childNodes, (part) => part.textContent)
          .join(" ")
          .trim(),
      ),
    );
  }
}

export interface OpenOptions extends BrowserContextOptions {
  /** Runs before the page loads. */
  prepare?: (page: Page) => Promise<unknown>;
}

/**
 * Starts a server and a browser for the calling file's tests, and returns the function that opens a
 * page. A test fails if its page throws, breaks its security policy or asks another site.
 */
export function usePlayground(folder = FOLDER) {
  let site: Site;
  let browser: Browser;
  before(async () => {
    assert.ok(fs.existsSync(folder), `There is no ${folder}: run scripts/playground`);
    [site, browser] = await Promise.all([serve(folder, 0), launchChromium()]);
  });
  after(() => Promise.all([site.close(), browser.close()]));

  return async (test: TestContext, link = "", { prepare, ...options }: OpenOptions = {}) => {
    const page = await browser.newPage({ viewport: { width: 1360, height: 900 }, ...options });
    const mishaps: string[] = [];
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => mishaps.push(error.stack ?? error.message));
    page.on("console", (message) => {
      if (/Security Policy|CodeMirror/.test(message.text())) mishaps.push(message.text());
    });
    page.on("request", (request) => {
      if (!request.url().startsWith(site.url)) mishaps.push(request.url());
    });
    test.after(async () => {
      await page.close();
      assert.deepEqual(
        mishaps.filter((mishap) => !mishap.includes("on purpose")),
        [],
      );
    });
    await prepare?.(page);
    await page.goto(site.url + link);
    return new Playground(page);
  };
}
