// Lends each language in use a language id of its own, with its comments, brackets and quotes.
import * as vscode from "vscode";

import { languageConfiguration } from "./configuration";
import { Language } from "./protocol";
import { POOL_IDS, SHARED_ID } from "./settings";

interface Loan {
  grammar: string;
  editor: string;
  configuration: vscode.Disposable;
}

export class LanguagePool {
  private readonly loans = new Map<string, Loan>();

  /** The id for `language`. It may be one that a grammar outside `inUse` had before. */
  idFor(language: Language, inUse: ReadonlySet<string | null>): string {
    const id =
      POOL_IDS.find((id) => this.loans.get(id)?.grammar === language.grammar) ??
      POOL_IDS.find((id) => !this.loans.has(id)) ??
      POOL_IDS.find((id) => !inUse.has(this.loans.get(id)?.grammar ?? ""));
    if (id === undefined) return SHARED_ID;

    const loan = this.loans.get(id);
    const editor = JSON.stringify(language.editor);
    if (loan?.grammar !== language.grammar || loan.editor !== editor) {
      loan?.configuration.dispose();
      const rules = languageConfiguration(language.editor ?? { brackets: [], quotes: [] });
      const configuration = vscode.languages.setLanguageConfiguration(id, rules);
      this.loans.set(id, { grammar: language.grammar, editor, configuration });
    }
    return id;
  }

  dispose(): void {
    for (const loan of this.loans.values()) loan.configuration.dispose();
  }
}
