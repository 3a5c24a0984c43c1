// Keeps a view up to date with the text and the caret of one editor: the last of its kind to have
// been in front, for as long as that is on the screen.
import * as vscode from "vscode";
import type * as lsp from "vscode-languageclient";

import { Server } from "./server";

export class Follower {
  /** Where the user last put it. Each move gives a new object, even one to the same place. */
  caret = new vscode.Position(0, 0);
  private editor?: vscode.TextEditor;
  private quietSelection?: vscode.Selection;
  private isDrawing = false;
  private hasNews = false;
  private readonly subscriptions: vscode.Disposable;

  /** Calls to `draw` never overlap. Whatever happens during one causes one more. */
  constructor(
    private readonly server: Server,
    private readonly isFollowed: (document: vscode.TextDocument) => boolean,
    private readonly draw: (editor?: vscode.TextEditor) => Promise<void>,
  ) {
    const refresh = () => this.refresh();
    this.subscriptions = vscode.Disposable.from(
      server.onStart(refresh),
      server.onStop(refresh),
      vscode.window.onDidChangeVisibleTextEditors(refresh),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (editor && editor !== this.editor) refresh();
      }),
      // A document is opened anew when its language id changes.
      vscode.workspace.onDidOpenTextDocument(refresh),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document === this.editor?.document) refresh();
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor !== this.editor || this.quietSelection?.isEqual(textEditor.selection))
          return;
        this.quietSelection = undefined;
        this.caret = textEditor.selection.active;
        refresh();
      }),
    );
  }

  static isGrammar({ uri }: vscode.TextDocument): boolean {
    return /\.(inkling|g4)$/i.test(uri.path);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  refresh(): void {
    this.hasNews = true;
    if (!this.isDrawing) void this.drawUntilSettled();
  }

  /** The caret goes to the start. */
  select({ start, end }: lsp.Range): vscode.Selection {
    const selection = new vscode.Selection(end.line, end.character, start.line, start.character);
    if (this.editor) this.editor.selection = selection;
    this.editor?.revealRange(selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    return selection;
  }

  /** The same, but the view stays as the user has it. */
  selectQuietly(range: lsp.Range): void {
    this.quietSelection = this.select(range);
  }

  private async drawUntilSettled(): Promise<void> {
    this.isDrawing = true;
    // The client has then told the server of the edit that is being reported.
    await new Promise((resolve) => setTimeout(resolve));
    while (this.hasNews) {
      this.hasNews = false;
      const { activeTextEditor, visibleTextEditors } = vscode.window;
      const next = [activeTextEditor, this.editor, ...visibleTextEditors].find(
        (editor) =>
          editor && visibleTextEditors.includes(editor) && this.isFollowed(editor.document),
      );
      if (next && next !== this.editor) this.caret = next.selection.active;
      this.editor = next;
      await this.draw(next).catch((error: unknown) => {
        this.server.log.warn("Could not draw a view", error);
      });
    }
    this.isDrawing = false;
  }
}
