// Drives real VS Code: code-server on 127.0.0.1 with the packaged extension, shown in Chromium.
// Everything is done with the keyboard, and read from what the page displays.
import assert from "node:assert/strict";
import { ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as path from "node:path";
import { Browser, Locator, Page } from "playwright-core";

import { launchChromium } from "../support/chromium";
import {
  becomes,
  eventually,
  packaged,
  PATIENCE_MS,
  scratchFolder,
  TEST_TARGET,
  writeFiles,
} from "../support/project";

/** The extension runs in the page's Web Worker, as on vscode.dev, and not under Node. */
export const IS_WEB = process.env.INKLING_EXTENSION_HOST === "web";

const QUIET_SETTINGS = {
  ...(IS_WEB && { "remote.extensionKind": { "inkling.inkling": ["web"] } }),
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.editor.enablePreview": false,
  "workbench.editor.languageDetection": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

export interface Style {
  colour: string;
  /** Italic and underlined. */
  incomplete: boolean;
}

interface Span {
  text: string;
  style: Style;
}

export interface LaunchOptions {
  files: Record<string, string>;
  settings?: Record<string, unknown>;
  /** The .vsix files to install. Default: Inkling's own. */
  extensions?: string[];
  /** Opens the folder in Restricted Mode. */
  restricted?: boolean;
  /** Device pixels to a CSS pixel, for screenshots. */
  scale?: number;
}

export class VsCode {
  private constructor(
    readonly folder: string,
    readonly page: Page,
    private readonly browser: Browser,
    private readonly server: ChildProcess,
  ) {}

  static async launch(options: LaunchOptions): Promise<VsCode> {
    const home = scratchFolder();
    const folder = path.join(home, "project");
    writeFiles(folder, options.files);
    const browser = await launchChromium();
    const { server, url } = await launchCodeServer(home, options).catch(async (error: unknown) => {
      await browser.close();
      throw error;
    });
    const viewport = { width: 1100, height: 700 };
    const page = await browser.newPage({ viewport, deviceScaleFactor: options.scale });
    page.setDefaultTimeout(PATIENCE_MS);
    const code = new VsCode(folder, page, browser, server);
    try {
      await page.goto(`${url}?folder=${encodeURIComponent(folder)}`);
      await page.locator(".explorer-folders-view").waitFor();
    } catch (error) {
      await code.close();
      throw error;
    }
    return code;
  }

  async close(): Promise<void> {
    await this.browser.close();
    if (killGroup(this.server)) await once(this.server, "exit");
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** `delay` is the milliseconds between keys. */
  type(text: string, delay = 0): Promise<void> {
    return this.page.keyboard.type(text, { delay });
  }

  async open(file: string): Promise<void> {
    await this.quickOpen(file, file);
    await this.page
      .locator(`.editor-instance .monaco-editor.focused[data-uri$="/${file}"]`)
      .waitFor();
  }

  run(command: string): Promise<void> {
    return this.quickOpen(`>${command}`, command);
  }

  /** Lines and columns count from 1, as the editor shows them. */
  async goTo(line: number, column: number): Promise<void> {
    await this.quickOpen(`:${line}:${column}`, `line ${line}`);
    await this.caretAt(line, column);
  }

  /** Waits until the caret is there. */
  async caretAt(line: number, column: number): Promise<void> {
    const status = this.page.locator("#status\\.editor\\.selection");
    await status.filter({ hasText: new RegExp(`Ln ${line}, Col ${column}\\b`) }).waitFor();
  }

  /** Types into the open quick pick, and accepts the row that has `label`. */
  async pick(query: string, label: string): Promise<void> {
    await this.page.locator(".quick-input-box input").fill(query);
    await this.page.locator(".quick-input-list .focused", { hasText: label }).waitFor();
    await this.press("Enter");
  }

  /** The text of a line on screen. */
  async line(number: number): Promise<string> {
    return (await this.spans(number)).map((span) => span.text).join("");
  }

  /** How the first `text` on a line looks. */
  async style(line: number, text: string): Promise<Style> {
    return styleIn(await this.spans(line), text);
  }

  /** The same for two texts at one moment: colours may arrive between two looks. */
  async styles(line: number, first: string, second: string): Promise<[Style, Style]> {
    const spans = await this.spans(line);
    return [styleIn(spans, first), styleIn(spans, second)];
  }

  /** The hints that are drawn in the editor. */
  hints(): Promise<string[]> {
    return this.editor.evaluate((editor) =>
      Array.from(editor.querySelectorAll(".view-line span"))
        .map((span) => getComputedStyle(span, "::after").content)
        .filter((content) => content.startsWith('"'))
        .map((content) => content.slice(1, -1).trim()),
    );
  }

  /** The columns on screen that have a box around them, as matching brackets do. */
  outlinedColumns(): Promise<number[]> {
    return this.editor.evaluate((editor) => {
      const line = editor.querySelector<HTMLElement>(".view-line > span");
      const width = line ? line.offsetWidth / line.textContent.length : 1;
      return Array.from(editor.querySelectorAll<HTMLElement>(".view-overlays .cdr"))
        .filter((box) => getComputedStyle(box).outlineStyle === "solid")
        .map((box) => Math.round(box.offsetLeft / width) + 1)
        .sort((a, b) => a - b);
    });
  }

  get suggestions(): Locator {
    return this.page.locator(".suggest-widget.visible");
  }

  errorCount(): Promise<number> {
    return this.editor.locator(".squiggly-error").count();
  }

  /** Whether anything was underlined in red, however briefly, while `action` ran. */
  async sawRedDuring(action: () => Promise<void>): Promise<boolean> {
    const watch = await this.editor.evaluateHandle((editor) => {
      const state = { sawRed: false };
      new MutationObserver(() => {
        state.sawRed ||= editor.querySelector(".squiggly-error") !== null;
      }).observe(editor, { childList: true, subtree: true });
      return state;
    });
    await action();
    return (await watch.jsonValue()).sawRed;
  }

  /** A correction that comes late closes the list. Typing the last letter again opens it. */
  async listOpensAfter(letter: string): Promise<void> {
    await eventually(async () => {
      await this.suggestions.waitFor({ timeout: 1000 }).catch(async (error: unknown) => {
        await this.press("Backspace", letter);
        throw error;
      });
    });
  }

  /** Waits until the completion list has `label` selected. */
  async suggests(label: string): Promise<void> {
    const selected = this.suggestions.locator(".focused .label-name");
    await becomes(() => selected.allInnerTexts(), [label]);
  }

  /** The name of the language in the status bar, if Inkling serves the document. */
  language(): Promise<string[]> {
    const item = this.page.locator("#inkling\\.inkling\\.language");
    return item.evaluateAll((items) => items.map((item) => item.textContent.trim()));
  }

  notification(text: string): Locator {
    return this.page.locator(".notification-toast", { hasText: text });
  }

  get editor(): Locator {
    return this.page
      .locator(".editor-group-container.active .editor-instance .monaco-editor")
      .first();
  }

  /** Starts over if the row is not there: the palette does not list commands that come late. */
  private async quickOpen(query: string, label: string): Promise<void> {
    const input = this.page.locator(".quick-input-box input");
    await eventually(async () => {
      if (await input.isVisible()) await this.press("Escape");
      await this.press("F1");
      await input.fill(query, { timeout: 10_000 });
      const row = this.page.locator(".quick-input-list .focused", { hasText: label });
      await row.waitFor({ timeout: 10_000 });
    });
    await this.press("Enter");
  }

  private spans(line: number): Promise<Span[]> {
    // One step in the page: lines that were found earlier may have been drawn anew since.
    return this.editor.evaluate((editor, line) => {
      const rows = Array.from(editor.querySelectorAll(".view-line"));
      rows.sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top);
      return Array.from(rows[line - 1]?.querySelectorAll(":scope > span > span") ?? [], (span) => {
        const { color, fontStyle, textDecorationLine } = getComputedStyle(span);
        const incomplete = fontStyle === "italic" && textDecorationLine === "underline";
        const text = span.textContent.replaceAll("\u00a0", " ");
        return { text, style: { colour: color, incomplete } };
      });
    }, line);
  }
}

function styleIn(spans: Span[], text: string): Style {
  const line = spans.map((span) => span.text).join("");
  const styles = spans.flatMap((span) => Array<Style>(span.text.length).fill(span.style));
  const start = line.indexOf(text);
  const style = styles[start];
  assert.ok(style, `"${line}" has no "${text}"`);
  for (const other of styles.slice(start, start + text.length)) assert.deepEqual(other, style);
  return style;
}

/** code-server is a tree of processes under a shell script. False if it has ended already. */
function killGroup(leader: ChildProcess): boolean {
  if (leader.pid === undefined || (leader.exitCode ?? leader.signalCode) !== null) return false;
  return process.kill(-leader.pid, "SIGKILL");
}

/** So that a test cannot pass with the extension under Node by mistake. */
function removeProgram(extensions: string): void {
  const installed = fs
    .readdirSync(extensions, { withFileTypes: true })
    .filter((entry) => entry.isDirectory());
  assert.ok(installed.length > 0);
  for (const { name } of installed)
    fs.rmSync(path.join(extensions, name, "server/bin"), { recursive: true });
}

async function launchCodeServer(home: string, options: LaunchOptions) {
  const program = process.env.INKLING_CODE_SERVER ?? "code-server";
  const env = {
    // conda-forge's build runs the first `node` on PATH, and has its own beside it.
    PATH: path.isAbsolute(program)
      ? `${path.dirname(program)}${path.delimiter}${process.env.PATH ?? ""}`
      : process.env.PATH,
    HOME: home,
    LANG: "C.UTF-8",
    EXTENSIONS_GALLERY: "{}",
  };
  const settings = JSON.stringify({ ...QUIET_SETTINGS, ...options.settings });
  const forMachine = { "inkling.server.path": options.settings?.["inkling.server.path"] };
  writeFiles(home, {
    ".local/share/code-server/User/settings.json": settings,
    // Among the user's settings, a remote window takes one for the machine only by chance.
    ".local/share/code-server/Machine/settings.json": JSON.stringify(forMachine),
  });
  // The paths are relative because that build also splits its arguments at spaces.
  const extensions = "--extensions-dir=extensions";
  const packages = options.extensions ?? [packaged(".vsix", TEST_TARGET)];
  const installs = packages.map((file, index) => {
    fs.copyFileSync(file, path.join(home, `${index}.vsix`));
    return `--install-extension=${index}.vsix`;
  });
  execFileSync(program, [extensions, ...installs], {
    cwd: home,
    env,
    stdio: "pipe",
  });

  if (IS_WEB) removeProgram(path.join(home, "extensions"));

  const flags = [extensions, "--bind-addr=127.0.0.1:0", "--auth=none"];
  flags.push("--disable-telemetry", "--disable-update-check", "--disable-proxy");
  if (!options.restricted) flags.push("--disable-workspace-trust");
  const server = spawn(program, flags, { cwd: home, env, detached: true });
  process.prependListener("exit", () => killGroup(server));
  let output = "";
  for (const stream of [server.stdout, server.stderr]) {
    stream.on("data", (data: Buffer) => (output += data.toString()));
  }
  const url = await eventually(() => {
    const url = /http:\/\/127\.0\.0\.1:[1-9]\d*\//.exec(output)?.[0];
    assert.ok(url, `code-server is not listening:\n${output}`);
    return url;
  });
  return { server, url };
}
