// A thin client: the server reads the grammars and decides everything about a document.
import * as vscode from "vscode";
import { DidChangeConfigurationNotification } from "vscode-languageclient";

import { matchBrackets } from "./brackets";
import { registerCommands, showLanguageName } from "./commands";
import { offerDiagrams } from "./diagrams";
import { Documents } from "./documents";
import { showHints } from "./hints";
import { Launcher } from "./launcher";
import { Server } from "./server";
import { EXPORT, PREFIX, settings } from "./settings";
import { Suggestions } from "./suggestions";
import { SyntaxTree } from "./syntax-tree";
import { offerTakeOver } from "./take-over";
import { Typing } from "./typing";

const SETTINGS_READ_AT_START = ["server.path", "grammars", "takeOver", "fences"].map(
  (key) => `${PREFIX}.${key}`,
);

let running: Server | undefined;

/** desktop/main.ts and web/main.ts each call this with their own way to run the server. */
export async function activateWith(
  context: vscode.ExtensionContext,
  launcher: Launcher,
): Promise<Server> {
  const suggestions = new Suggestions();
  const server = (running = new Server(launcher, suggestions.middleware));
  const documents = new Documents(server);
  context.subscriptions.push(
    server.log,
    documents,
    suggestions,
    new Typing(server, documents),
    matchBrackets(server),
    showHints(server),
    vscode.commands.registerCommand(`${PREFIX}.restartServer`, () => server.restart()),
    vscode.commands.registerCommand(`${PREFIX}.showLog`, () => server.log.show()),
    vscode.workspace.onDidGrantWorkspaceTrust(async () => {
      if (settings().serverPath) await server.restart();
    }),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (SETTINGS_READ_AT_START.some((setting) => change.affectsConfiguration(setting))) {
        await server.restart();
      } else if (change.affectsConfiguration(PREFIX)) {
        const { hints, importRoots, fenceErrors } = settings();
        server.notify(DidChangeConfigurationNotification.type, {
          settings: { hints, importRoots, fenceErrors },
        });
      }
    }),
  );
  // The rest is for those who have several languages, or write them.
  if (!EXPORT) {
    context.subscriptions.push(
      new SyntaxTree(server, documents),
      offerDiagrams(server),
      showLanguageName(documents),
      offerTakeOver(documents, context.workspaceState),
      registerCommands(server, documents),
    );
  }
  await server.restart();
  return server;
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
