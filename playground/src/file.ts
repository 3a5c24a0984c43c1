// A file in an editor, and its twin in the engine.
import { ChangeSpec, Extension, Text, Transaction } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type * as lsp from "vscode-languageserver-protocol";

import { TextFile } from "./project";
import { EditorSettings, Hint, Requests } from "./protocol";
import type { Session } from "./session";
import { Signal } from "./tasks";

export const FOLDER = "/playground";

export interface Span {
  from: number;
  to: number;
}

export class OpenFile {
  readonly name: string;
  readonly path: string;
  readonly uri: string;
  readonly view: EditorView;
  version = 1;
  settings: EditorSettings = {};

  /** The engine's answers may differ from before: the text, the caret or the grammar changed. */
  readonly outdated = new Signal<Transaction | undefined>();
  /** The editor lost the focus, and the engine its caret. */
  readonly left = new Signal();
  readonly hinted = new Signal<Hint | null>();
  readonly diagnosed = new Signal<lsp.Diagnostic[]>();

  constructor(
    readonly session: Session,
    { name, text }: TextFile,
    features: (file: OpenFile, text: string) => Extension,
  ) {
    this.name = name;
    this.path = `${FOLDER}/${name}`;
    this.uri = `file://${FOLDER}/${encodeURIComponent(name)}`;
    this.view = new EditorView({
      doc: text,
      extensions: features(this, text),
      dispatchTransactions: (transactions, view) => {
        // The engine hears first, since whatever follows the editor may then ask about the text.
        for (const transaction of transactions) this.report(transaction);
        view.update(transactions);
        for (const transaction of transactions) {
          if (transaction.docChanged || transaction.selection) this.outdated.send(transaction);
        }
      },
    });
  }

  get doc(): Text {
    return this.view.state.doc;
  }

  get caret(): lsp.Position {
    return this.positionAt(this.view.state.selection.main.head);
  }

  /** The result is undefined if the text has changed since, which makes it worthless. */
  async ask<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method][0],
  ): Promise<Requests[Method][1] | null | undefined> {
    const { version, uri } = this;
    const result = await this.session.engine?.request(method, { textDocument: { uri }, ...params });
    return version === this.version ? (result ?? null) : undefined;
  }

  positionAt(offset: number): lsp.Position {
    return positionIn(this.doc, offset);
  }

  rangeOf({ from, to }: Span): lsp.Range {
    return { start: this.positionAt(from), end: this.positionAt(to) };
  }

  offsetOf({ line, character }: lsp.Position): number {
    if (line >= this.doc.lines) return this.doc.length;
    const { from, to } = this.doc.line(line + 1);
    return Math.min(from + character, to);
  }

  spanOf({ start, end }: lsp.Range): Span {
    return { from: this.offsetOf(start), to: this.offsetOf(end) };
  }

  changesOf(edits: lsp.TextEdit[]): ChangeSpec[] {
    return edits.map(({ range, newText }) => ({ ...this.spanOf(range), insert: newText }));
  }

  /** The caret goes to the start, where a request is about the selected thing and not the next. */
  select({ from, to }: Span, userEvent = "select"): void {
    this.view.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true, userEvent });
  }

  private report({
    docChanged,
    changes,
    startState,
    newDoc,
    newSelection,
    selection,
  }: Transaction) {
    const { uri, session } = this;
    if (docChanged) {
      ++this.version;
      const contentChanges: lsp.TextDocumentContentChangeEvent[] = [];
      changes.iterChanges((from, to, _newFrom, _newTo, text) => {
        const [start, end] = [positionIn(startState.doc, from), positionIn(startState.doc, to)];
        contentChanges.push({ range: { start, end }, text: text.toString() });
      });
      session.engine?.notify("textDocument/didChange", {
        textDocument: { uri, version: this.version },
        // The last goes first, so that the others' places stay true.
        contentChanges: contentChanges.reverse(),
      });
    }
    if (docChanged || selection) {
      const position = positionIn(newDoc, newSelection.main.head);
      session.engine?.notify("inkling/caret", { textDocument: { uri }, position });
    }
  }
}

function positionIn(doc: Text, offset: number): lsp.Position {
  const { number, from } = doc.lineAt(offset);
  return { line: number - 1, character: offset - from };
}
