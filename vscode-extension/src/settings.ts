// The user's settings, and the language ids that they make Inkling's business.
import * as vscode from "vscode";

/** What makes this client the extension of one language. */
interface Export {
  /** The extension's own: `publisher.name`. */
  id: string;
  language: string;
  /** The grammar's, from the extension's folder. The first is the one to load. */
  files: [string, ...string[]];
}
/** `inkling export vscode` defines it, on a line before the bundle. */
declare const INKLING_EXPORT: Export | undefined;
export const EXPORT = typeof INKLING_EXPORT === "undefined" ? undefined : INKLING_EXPORT;

/** It starts the id of each command and setting. */
export const PREFIX = EXPORT?.id ?? "inkling";
/** In messages. */
export const PRODUCT = EXPORT?.id ?? "Inkling";

export const GRAMMAR_ID = "inkling";
/** VS Code cannot add a language id at run time, so package.json declares these to hand out. */
export const POOL_IDS = EXPORT
  ? [EXPORT.language]
  : Array.from({ length: 8 }, (_, index) => `inkling-${index + 1}`);
/** For the languages that find the pool empty. It has no comment or bracket settings. */
export const SHARED_ID = "inkling-shared";
export const OWN_IDS = EXPORT ? POOL_IDS : [GRAMMAR_ID, ...POOL_IDS, SHARED_ID];

/** Other schemes are such things as output channels and old revisions. */
export const SCHEMES = ["file", "untitled"];

export function settings() {
  const section = vscode.workspace.getConfiguration(PREFIX);
  // A workspace can set what an exported extension does not declare, even in Restricted Mode.
  const own = EXPORT ? undefined : section;
  return {
    hints: section.get("hints", true),
    grammars: own?.get<string[]>("grammars") ?? [],
    importRoots: section.get<string[]>("importRoots", []),
    takeOver: own?.get<string[]>("takeOver") ?? [],
    fenceErrors: own?.get<boolean>("fenceErrors") ?? false,
    serverPath: own?.get<string>("server.path") ?? "",
  };
}

/** The ids whose documents become Inkling's when a grammar matches them. */
export function claimableIds(): string[] {
  return ["plaintext", ...settings().takeOver].filter((id) => !OWN_IDS.includes(id));
}

/** The ids whose documents keep their language, and have only their fences served. */
export function fencedIds(): string[] {
  const isOn = !EXPORT && vscode.workspace.getConfiguration(PREFIX).get("fences", true);
  return isOn && !claimableIds().includes("markdown") ? ["markdown"] : [];
}
