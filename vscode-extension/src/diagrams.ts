// Railroad diagrams beside a grammar. The server draws them, and diagrams-page.ts shows them.
import * as vscode from "vscode";

import { diagramsPage, FromPage, ToPage } from "./diagrams-page";
import { Follower } from "./follower";
import { DiagramsRequest, RuleDiagram } from "./protocol";
import { Server } from "./server";

export function offerDiagrams(server: Server): vscode.Disposable {
  let panel: vscode.WebviewPanel | undefined;
  const command = vscode.commands.registerCommand("inkling.showDiagrams", () => {
    if (panel) {
      panel.reveal(undefined, true);
      return;
    }
    panel = vscode.window.createWebviewPanel(
      "inkling.diagrams",
      "Railroad Diagrams",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [] },
    );
    const diagrams = new Diagrams(server, panel);
    panel.onDidDispose(() => {
      diagrams.dispose();
      panel = undefined;
    });
  });
  return vscode.Disposable.from(command, { dispose: () => void panel?.dispose() });
}

class Diagrams {
  private readonly follower: Follower;
  private readonly webview: vscode.Webview;
  /** Unknown until the page has loaded. */
  private width?: number;
  private shown?: { document: vscode.TextDocument; rules: RuleDiagram[] };

  constructor(
    private readonly server: Server,
    panel: vscode.WebviewPanel,
  ) {
    this.webview = panel.webview;
    const isGrammar = (document: vscode.TextDocument) => Follower.isGrammar(document);
    this.follower = new Follower(server, isGrammar, (editor) => this.draw(editor));
    this.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    this.webview.html = diagramsPage();
    // A hidden page is thrown away, and says when it is back.
    panel.onDidChangeViewState(() => {
      if (!panel.visible) this.width = this.shown = undefined;
    });
  }

  dispose(): void {
    this.follower.dispose();
    this.width = undefined;
  }

  private receive(message: FromPage): void {
    if ("width" in message) {
      this.width = message.width;
      this.follower.refresh();
    } else {
      const rule = this.shown?.rules.find(({ name }) => name === message.goTo);
      if (rule) this.follower.select(rule.range);
    }
  }

  private async draw(editor?: vscode.TextEditor): Promise<void> {
    const { client } = this.server;
    const { width } = this;
    if (width === undefined) return;
    const at =
      editor &&
      client?.code2ProtocolConverter.asTextDocumentPositionParams(
        editor.document,
        this.follower.caret,
      );
    const answer = at && (await client?.sendRequest(DiagramsRequest, { ...at, width }));
    if (!editor || !answer?.rules.length) {
      this.shown = undefined;
      this.send({
        message: answer ? "This grammar has no rules." : "Open a .inkling or .g4 file.",
      });
    } else if (answer.hasErrors && this.shown?.document === editor.document) {
      // A rule is broken most of the time that it is being typed, and its picture would flicker.
      this.send({ isStale: true });
    } else {
      this.shown = { document: editor.document, rules: answer.rules };
      const rules = answer.rules.map(({ name, svg }) => ({ name, svg }));
      this.send({ rules, current: answer.current });
    }
  }

  private send(message: ToPage): void {
    if (this.width !== undefined) void this.webview.postMessage(message);
  }
}
