// Tells the server where the caret is, and draws the hint that it pushes. An inlay hint would not
// do: VS Code collapses those beside the caret while the user types.
import * as vscode from "vscode";

import { CaretNotification, HintParams } from "./protocol";
import { Server } from "./server";
import { fencedIds, OWN_IDS, PREFIX } from "./settings";

/** The id of a colour can have no hyphen. */
function colour(name: string): vscode.ThemeColor {
  return new vscode.ThemeColor(`${PREFIX.replaceAll("-", "_")}.${name}`);
}

export function showHints(server: Server): vscode.Disposable {
  const decoration = vscode.window.createTextEditorDecorationType({
    after: {
      color: colour("hintForeground"),
      backgroundColor: colour("hintBackground"),
      margin: "0 0.3ch 0 0.6ch",
      fontStyle: "normal",
      textDecoration: "none",
    },
    // The hint stays ahead of the caret until the next one arrives.
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedOpen,
  });
  let caretEditor = vscode.window.activeTextEditor;

  function draw({ textDocument, hint }: HintParams): void {
    const range = hint && server.client?.protocol2CodeConverter.asRange(hint.range);
    for (const editor of vscode.window.visibleTextEditors) {
      if (server.uriOf(editor.document) !== textDocument.uri) continue;
      if (range && editor === vscode.window.activeTextEditor) {
        const after = { contentText: `\u00a0${hint.label}\u00a0` };
        editor.setDecorations(decoration, [{ range, renderOptions: { after } }]);
      } else {
        editor.setDecorations(decoration, []);
      }
    }
  }

  function sendCaret(document: vscode.TextDocument, caret: vscode.Position | null): void {
    if (![...OWN_IDS, ...fencedIds()].includes(document.languageId) || document.isClosed) return;
    server.notify(CaretNotification, {
      textDocument: { uri: server.uriOf(document), version: document.version },
      position: caret && { line: caret.line, character: caret.character },
    });
  }

  return vscode.Disposable.from(
    decoration,
    server.onHint(draw),
    server.onStop(() => {
      for (const editor of vscode.window.visibleTextEditors) editor.setDecorations(decoration, []);
    }),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
      if (textEditor !== vscode.window.activeTextEditor) return;
      sendCaret(textEditor.document, textEditor.selection.active);
    }),
    vscode.window.onDidChangeActiveTextEditor((editor) => {
      if (caretEditor) sendCaret(caretEditor.document, null);
      caretEditor = editor;
    }),
  );
}
