// A user who writes a grammar for "*.sql" would see nothing happen, because VS Code has a language
// for those files. This asks, once for each such language, whether Inkling should serve them.
import * as vscode from "vscode";

import { Documents } from "./documents";
import { isBundled, Language } from "./protocol";
import { claimableIds, OWN_IDS, settings } from "./settings";

export function offerTakeOver(documents: Documents, memory: vscode.Memento): vscode.Disposable {
  const asked = new Set<string>();

  async function offer(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !documents.isFile(document)) return;
    const id = document.languageId;
    const declined = `declined.${id}`;
    if ([...OWN_IDS, ...claimableIds(), ...asked].includes(id) || memory.get(declined)) return;
    const language = documents.languages.find((language) => wants(language, document));
    if (!language) return;

    asked.add(id);
    const answer = await vscode.window.showInformationMessage(
      `VS Code opens this file as ${id}, but your grammar ${language.name} matches it.`,
      "Use the Grammar",
      "Never Here",
    );
    if (answer === "Never Here") await memory.update(declined, true);
    if (answer !== "Use the Grammar") return;
    const isGlobal = vscode.workspace.workspaceFolders === undefined;
    const ids = [...settings().takeOver, id];
    await vscode.workspace.getConfiguration("inkling").update("takeOver", ids, isGlobal);
  }

  return vscode.Disposable.from(
    documents.onChange(offer),
    vscode.window.onDidChangeActiveTextEditor(offer),
  );
}

/** Only a reason to ask: the server does the real matching. */
function wants(language: Language, document: vscode.TextDocument): boolean {
  const filters = language.files.map((glob) => ({ pattern: `**/${glob}` }));
  return !isBundled(language) && vscode.languages.match(filters, document) > 0;
}
