// Follows the server's word on which document has which grammar, by changing language ids.
import * as vscode from "vscode";

import { LanguagePool } from "./pool";
import { Language, LanguagesParams, SetLanguageNotification } from "./protocol";
import { Server } from "./server";
import { claimableIds, EXPORT, GRAMMAR_ID, OWN_IDS } from "./settings";

export class Documents {
  private readonly pool = new LanguagePool();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onChange = this.changed.event;

  private state: LanguagesParams = { languages: [], documents: [] };
  /** By URI, the id that a claimed document had. One that the user takes back is left alone. */
  private readonly formerIds = new Map<string, string>();
  /** By URI, the grammar that the user chose. */
  private readonly choices = new Map<string, string>();
  /** Those that a new server has still to be told of. */
  private untold = new Set<string>();
  private updates = Promise.resolve();
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly server: Server) {
    this.subscriptions = vscode.Disposable.from(
      this.pool,
      server.onLanguages((state) => this.follow(state)),
      server.onStop(() => (this.untold = new Set(this.choices.keys()))),
      vscode.workspace.onDidCloseTextDocument((document) => this.forget(document)),
    );
  }

  get languages(): Language[] {
    return this.state.languages;
  }

  /** The server takes it for one of the files that it can read. */
  isFile(document: vscode.TextDocument): boolean {
    return this.server.uriOf(document).startsWith("file:");
  }

  languageOf(document: vscode.TextDocument): Language | undefined {
    const uri = this.server.uriOf(document);
    const grammar = this.state.documents.find((entry) => entry.uri === uri)?.grammar;
    return this.languages.find((language) => language.grammar === grammar);
  }

  async choose(document: vscode.TextDocument, language: Language): Promise<void> {
    const uri = this.server.uriOf(document);
    this.choices.set(uri, language.grammar);
    this.sendChoice(uri, language.grammar);
    await this.claim(document, language);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private follow(state: LanguagesParams): void {
    this.state = state;
    // It would refuse a grammar that it has not found yet.
    for (const [uri, grammar] of this.choices) {
      const isKnown = state.languages.some((language) => language.grammar === grammar);
      if (isKnown && this.server.client && this.untold.delete(uri)) this.sendChoice(uri, grammar);
    }
    // One at a time: an id that is still changing would be taken for the one that it has.
    this.updates = this.updates.then(() => this.updateAll());
    this.changed.fire();
  }

  private async updateAll(): Promise<void> {
    for (const document of vscode.workspace.textDocuments) {
      // A document is missing from the list for a moment while its id changes.
      const uri = this.server.uriOf(document);
      const isListed = this.state.documents.some((entry) => entry.uri === uri);
      if (!isListed || document.languageId === GRAMMAR_ID) continue;
      await this.update(document).catch((error: unknown) => {
        this.server.log.warn(`Could not set the language of ${document.fileName}`, error);
      });
    }
  }

  private async update(document: vscode.TextDocument): Promise<void> {
    const uri = this.server.uriOf(document);
    const language = this.languageOf(document);
    if (EXPORT) {
      // VS Code says which documents are this language's, whatever their names. The server lists
      // the grammar that it was given first.
      const [own] = this.languages;
      if (!own || document.languageId !== EXPORT.language) return;
      await (language === own ? this.claim(document, own) : this.choose(document, own));
      return;
    }
    const owned = OWN_IDS.includes(document.languageId);
    const free = claimableIds().includes(document.languageId) && !this.formerIds.has(uri);
    if (language && free && isServedByItsId(document, language)) {
      // The claim replaces that id, so the server needs another reason to go on.
      await this.choose(document, language);
    } else if (language && (owned || free)) {
      await this.claim(document, language);
    } else if (owned && !this.choices.has(uri)) {
      const formerId = this.formerIds.get(uri) ?? "plaintext";
      this.formerIds.delete(uri);
      await vscode.languages.setTextDocumentLanguage(document, formerId);
    }
  }

  private async claim(document: vscode.TextDocument, language: Language): Promise<void> {
    const id = this.pool.idFor(language, new Set(this.state.documents.map((d) => d.grammar)));
    if (document.languageId === id) return;
    if (!OWN_IDS.includes(document.languageId)) {
      this.formerIds.set(this.server.uriOf(document), document.languageId);
    }
    await vscode.languages.setTextDocumentLanguage(document, id);
  }

  private forget(document: vscode.TextDocument): void {
    // A change of language id is reported as a close too.
    if (!document.isClosed) return;
    const uri = this.server.uriOf(document);
    this.formerIds.delete(uri);
    if (this.choices.delete(uri)) this.sendChoice(uri, null);
  }

  private sendChoice(uri: string, language: string | null): void {
    this.server.notify(SetLanguageNotification, { textDocument: { uri }, language });
  }
}

function isServedByItsId(document: vscode.TextDocument, language: Language): boolean {
  const isNameless = document.isUntitled || !/[^/]\.[^/]*$/.test(document.uri.path);
  return isNameless && language.name.toLowerCase() === document.languageId.toLowerCase();
}
