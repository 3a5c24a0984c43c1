// A thin client: the server reads the grammars and decides everything about a document.
import * as vscode from "vscode";
import { DidChangeConfigurationNotification } from "vscode-languageclient/node";

import { matchBrackets } from "./brackets";
import { registerCommands, showLanguageName } from "./commands";
import { Documents } from "./documents";
import { showHints } from "./hints";
import { Server } from "./server";
import { settings } from "./settings";
import { Suggestions } from "./suggestions";
import { offerTakeOver } from "./take-over";
import { Typing } from "./typing";

const SETTINGS_READ_AT_START = ["inkling.server.path", "inkling.grammars", "inkling.takeOver"];

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const suggestions = new Suggestions();
  const bundledPath = context.asAbsolutePath("server/bin/inkling");
  const server = (running = new Server(bundledPath, suggestions.middleware));
  const documents = new Documents(server);
  context.subscriptions.push(
    server.log,
    documents,
    suggestions,
    new Typing(server, documents),
    matchBrackets(server),
    showHints(server),
    showLanguageName(documents),
    offerTakeOver(documents, context.workspaceState),
    registerCommands(server, documents),
    vscode.workspace.onDidGrantWorkspaceTrust(async () => {
      if (settings().serverPath) await server.restart();
    }),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (SETTINGS_READ_AT_START.some((setting) => change.affectsConfiguration(setting))) {
        await server.restart();
      } else if (change.affectsConfiguration("inkling")) {
        const { hints, importRoots } = settings();
        server.notify(DidChangeConfigurationNotification.type, {
          settings: { hints, importRoots },
        });
      }
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
