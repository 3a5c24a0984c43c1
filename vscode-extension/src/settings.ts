// The user's settings, and the language ids that they make Inkling's business.
import * as vscode from "vscode";

export const GRAMMAR_ID = "inkling";
/** VS Code cannot add a language id at run time, so package.json declares these to hand out. */
export const POOL_IDS = Array.from({ length: 8 }, (_, index) => `inkling-${index + 1}`);
/** For the languages that find the pool empty. It has no comment or bracket settings. */
export const SHARED_ID = "inkling-shared";
export const OWN_IDS = [GRAMMAR_ID, ...POOL_IDS, SHARED_ID];

/** Other schemes are such things as output channels and old revisions. */
export const SCHEMES = ["file", "untitled"];

export function settings() {
  const section = vscode.workspace.getConfiguration("inkling");
  return {
    hints: section.get("hints", true),
    grammars: section.get<string[]>("grammars", []),
    importRoots: section.get<string[]>("importRoots", []),
    takeOver: section.get<string[]>("takeOver", []),
    serverPath: section.get("server.path", ""),
  };
}

/** The ids whose documents become Inkling's when a grammar matches them. */
export function claimableIds(): string[] {
  return ["plaintext", ...settings().takeOver].filter((id) => !OWN_IDS.includes(id));
}
