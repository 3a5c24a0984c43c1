// Shows the matching bracket, and jumps to it. VS Code's own matching would count the brackets in
// strings and comments, since it can learn of those only from a grammar that is fixed at install.
import * as vscode from "vscode";

import { BracketsRequest } from "./protocol";
import { Server } from "./server";
import { OWN_IDS, PREFIX } from "./settings";

/** Fast typing asks nothing until it pauses. */
const SHOW_AFTER_MS = 50;

export function matchBrackets(server: Server): vscode.Disposable {
  const decoration = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editorBracketMatch.background"),
    outlineColor: new vscode.ThemeColor("editorBracketMatch.border"),
    outline: "1px solid; outline-offset: -1px",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  let latest = 0;
  let timer: NodeJS.Timeout | undefined;

  async function pairAt({ document, selection }: vscode.TextEditor): Promise<vscode.Range[]> {
    const { client } = server;
    if (!client || !OWN_IDS.includes(document.languageId)) return [];
    const at = client.code2ProtocolConverter.asTextDocumentPositionParams(
      document,
      selection.active,
    );
    const ranges = await client.sendRequest(BracketsRequest, at).catch(() => []);
    return ranges.map((range) => client.protocol2CodeConverter.asRange(range));
  }

  async function show(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (!editor) return;
    const asked = latest;
    const when = vscode.workspace.getConfiguration("editor", editor.document).get("matchBrackets");
    const pair = when === "never" || !editor.selection.isEmpty ? [] : await pairAt(editor);
    if (asked !== latest) return;
    const isNear = pair.some((range) => range.contains(editor.selection.active));
    for (const other of vscode.window.visibleTextEditors) {
      other.setDecorations(decoration, other === editor && (isNear || when !== "near") ? pair : []);
    }
  }

  function showSoon(): void {
    ++latest;
    clearTimeout(timer);
    timer = setTimeout(() => void show(), SHOW_AFTER_MS);
  }

  async function jump(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const [opener, closer] = editor ? await pairAt(editor) : [];
    if (!editor || !opener || !closer) return;
    const target = closer.contains(editor.selection.active) ? opener : closer;
    editor.selection = new vscode.Selection(target.start, target.start);
    editor.revealRange(target);
  }

  return vscode.Disposable.from(
    decoration,
    vscode.commands.registerCommand(`${PREFIX}.jumpToBracket`, jump),
    vscode.window.onDidChangeTextEditorSelection(showSoon),
    vscode.window.onDidChangeActiveTextEditor(showSoon),
    // Delete changes the text, and leaves the caret where it is.
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document === vscode.window.activeTextEditor?.document) showSoon();
    }),
  );
}
