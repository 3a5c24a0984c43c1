// Shows the server's explanation of a place as a read-only text beside the document.
import * as vscode from "vscode";

const SCHEME = "inkling-explanation";
const URI = vscode.Uri.from({ scheme: SCHEME, path: "Explanation" });

export class ExplanationView {
  private text = "";
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    onDidChange: this.changed.event,
    provideTextDocumentContent: () => this.text,
  });

  async show(text: string): Promise<void> {
    this.text = text;
    this.changed.fire(URI);
    const viewColumn = vscode.ViewColumn.Beside;
    await vscode.window.showTextDocument(URI, { viewColumn, preserveFocus: true });
  }

  dispose(): void {
    this.provider.dispose();
    this.changed.dispose();
  }
}
