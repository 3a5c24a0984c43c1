// How the server is run: as a program under Node (desktop/), or in a Web Worker (web/).
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient";

export interface Launch {
  /** Not started yet. */
  client: lsp.BaseLanguageClient;
  /** Called once the client has stopped. */
  dispose?(): void;
}

export interface Launcher {
  /** Those of the documents that can be served. */
  schemes(): string[];
  /** The URI by which the server knows a document. */
  uriOf(uri: vscode.Uri): string;
  /** The path by which the server knows a file of the extension. */
  pathOfOwn(file: string): string;
  launch(options: lsp.LanguageClientOptions, log: vscode.LogOutputChannel): Promise<Launch>;
  /** What to tell the user when the server did not start. */
  explain(error: unknown): string;
}
