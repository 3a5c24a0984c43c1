// The commands, and the status bar item that names a document's language.
import * as vscode from "vscode";
import { RequestType, TextDocumentPositionParams } from "vscode-languageclient";

import { Documents } from "./documents";
import { ExplanationView } from "./explain";
import { ExplainRequest, InspectRequest, isBundled, Language, TokenDescription } from "./protocol";
import { Server } from "./server";
import { GRAMMAR_ID, OWN_IDS } from "./settings";

export function registerCommands(server: Server, documents: Documents): vscode.Disposable {
  /** A command that needs the server and an editor. */
  function register(command: string, run: (editor: vscode.TextEditor) => Promise<void>) {
    return vscode.commands.registerCommand(command, async () => {
      const editor = vscode.window.activeTextEditor;
      if (!server.client) tell("Inkling's server is not running. Try Inkling: Restart Server.");
      else if (!editor) tell("Open a file first.");
      else await run(editor);
    });
  }

  /** A command that asks the server about the caret's place. */
  function registerAtCaret<Result>(
    command: string,
    request: RequestType<TextDocumentPositionParams, Result, void>,
    show: (result: Result) => void | Promise<void>,
  ) {
    return register(command, async ({ document, selection }) => {
      const client = server.client;
      if (!client || !documents.languageOf(document)) {
        tell("No grammar matches this file. Try Inkling: Choose Language for This File.");
        return;
      }
      const at = client.code2ProtocolConverter.asTextDocumentPositionParams(
        document,
        selection.active,
      );
      await show(await client.sendRequest(request, at));
    });
  }

  const explanation = new ExplanationView();
  return vscode.Disposable.from(
    explanation,
    registerAtCaret("inkling.inspectToken", InspectRequest, (token) => {
      if (!token) tell("There is no token at the caret.");
      else void vscode.window.showQuickPick(describe(token), { title: "The token at the caret" });
    }),
    registerAtCaret("inkling.explain", ExplainRequest, async (result) => {
      if (!result) tell("This file's grammar has errors, or the file is not served.");
      else await explanation.show(result.text);
    }),
    register("inkling.chooseLanguage", async ({ document }) => {
      const items = documents.languages.map((language) => ({
        label: language.name,
        description: `${language.files.join(" ")} (${origin(language)})`,
        language,
      }));
      const item = await vscode.window.showQuickPick(items, { title: "Choose a language" });
      if (item) await documents.choose(document, item.language);
    }),
  );
}

/** VS Code's own item can only say "Inkling", the name of every id in the pool. */
export function showLanguageName(documents: Documents): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("language", vscode.StatusBarAlignment.Right, 100);
  item.name = "Inkling Language";
  item.command = "inkling.chooseLanguage";

  function update(): void {
    const document = vscode.window.activeTextEditor?.document;
    const pooled =
      document?.languageId !== GRAMMAR_ID && OWN_IDS.includes(document?.languageId ?? "");
    const language = document && pooled ? documents.languageOf(document) : undefined;
    if (!language) {
      item.hide();
      return;
    }
    item.text = language.name;
    item.tooltip = `Grammar: ${origin(language)}`;
    item.show();
  }

  return vscode.Disposable.from(
    item,
    documents.onChange(update),
    vscode.workspace.onDidOpenTextDocument(update),
    vscode.window.onDidChangeActiveTextEditor(update),
  );
}

function tell(message: string): void {
  void vscode.window.showInformationMessage(message);
}

function origin(language: Language): string {
  return isBundled(language) ? "bundled" : vscode.workspace.asRelativePath(language.grammar);
}

function describe(token: TokenDescription): vscode.QuickPickItem[] {
  const marks = [token.partial && "incomplete", token.trivia && "trivia"].filter(Boolean);
  const facts = {
    text: JSON.stringify(token.text),
    kind: token.kind,
    class: [token.class, ...marks].join(", "),
    "could become": token.candidates.join(" · "),
    error: token.error ?? "",
    mode: token.mode,
    language: token.language,
  };
  return Object.entries(facts)
    .filter(([, value]) => value !== "")
    .map(([label, value]) => ({ label, description: value.replaceAll("$(", "\\$(") }));
}
