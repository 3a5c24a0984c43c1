// The pictures in the docs are taken by the tests, into the folder INKLING_SCREENSHOTS.
import * as path from "node:path";

import { VsCode } from "./vscode";

const PICTURES = process.env.INKLING_SCREENSHOTS;

export const PICTURE_OPTIONS = {
  scale: PICTURES ? 2 : 1,
  settings: {
    "breadcrumbs.enabled": false,
    "editor.cursorBlinking": "solid",
    "editor.fontFamily": "JetBrains Mono, monospace",
    "editor.hover.above": false,
    "editor.occurrencesHighlight": "off",
    "editor.renderLineHighlight": "none",
    "editor.scrollBeyondLastLine": false,
    "workbench.colorTheme": "Dark Modern",
  },
};

interface Picture {
  width: number;
  height: number;
  /** Brings back what the change of size has closed. */
  prepare?: () => Promise<void>;
}

/** Shrinks the window to that size for a moment, and saves what the editors show. */
export async function takePicture(code: VsCode, name: string, picture: Picture): Promise<void> {
  const before = code.page.viewportSize();
  if (!PICTURES || !before) return;
  await code.page.setViewportSize({ width: picture.width, height: picture.height });
  await code.page.waitForTimeout(3000); // For scroll bars to fade.
  await picture.prepare?.();
  await code.page.locator(".part.editor").screenshot({ path: path.join(PICTURES, name) });
  await code.page.setViewportSize(before);
}
