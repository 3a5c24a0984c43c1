// The server also offers what may follow a whole token, such as `(` after `if`. That helps when one
// asks. A list that opened by itself after each word would only catch the Tab and arrow keys.
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient";

/** VS Code does not say who asked. It asks by itself within some milliseconds of a key. */
const UNASKED_WITHIN_MS = 200;

export class Suggestions {
  private typedAt = 0;
  private readonly subscription = vscode.workspace.onDidChangeTextDocument((event) => {
    if (event.document === vscode.window.activeTextEditor?.document) this.typedAt = Date.now();
  });

  readonly middleware: lsp.Middleware = {
    provideCompletionItem: async (document, position, context, token, next) => {
      const isUnasked =
        Date.now() - this.typedAt < UNASKED_WITHIN_MS &&
        context.triggerKind === vscode.CompletionTriggerKind.Invoke &&
        document.getWordRangeAtPosition(position)?.start.isBefore(position);
      this.typedAt = 0;
      const list = await next(document, position, context, token);
      if (!isUnasked || !list || Array.isArray(list)) return list;
      return list.items.filter(({ range }) => !(range instanceof vscode.Range && range.isEmpty));
    },
  };

  dispose(): void {
    this.subscription.dispose();
  }
}
