// Corrects what VS Code adds while one types, by what the server knows of the tokens and the tree.
//
// Typing `# sad :(` adds a `)`, which goes again. Typing `end` moves the line back a level, and
// going on to `endless` returns it. VS Code refuses an edit that a keystroke has overtaken, and the
// question is then asked again. So the text comes out the same at any speed.
import * as vscode from "vscode";

import { autoClosingPairs } from "./configuration";
import { Documents } from "./documents";
import { Guesses } from "./guesses";
import { TypingRequest, TypingResult } from "./protocol";
import { Server } from "./server";
import { OWN_IDS } from "./settings";

/** A correction is undone together with the typing that led to it. */
const NO_UNDO_STOPS = { undoStopBefore: false, undoStopAfter: false };

export class Typing {
  private guesses?: Guesses;
  private correcting?: Promise<void>;
  private hasNews = false;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly documents: Documents,
  ) {
    this.subscriptions = vscode.Disposable.from(
      vscode.workspace.onDidChangeTextDocument((event) => this.followText(event)),
      vscode.window.onDidChangeTextEditorSelection((event) => this.followCaret(event.textEditor)),
      vscode.window.onDidChangeActiveTextEditor(() => (this.guesses = undefined)),
      vscode.workspace.onWillSaveTextDocument((event) => {
        if (this.correcting) event.waitUntil(this.correcting);
      }),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private followText({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document !== document || contentChanges.length === 0) return;
    const settings = this.documents.languageOf(document)?.editor;
    const isTyping = reason === undefined && editor.selections.length === 1;
    if (!settings || !isTyping || !OWN_IDS.includes(document.languageId)) {
      this.guesses = undefined;
      return;
    }
    this.guesses ??= new Guesses(document, autoClosingPairs(settings));
    this.guesses.follow(contentChanges);
  }

  /** Each key moves the caret, and VS Code reports that after the change to the text. */
  private followCaret(editor: vscode.TextEditor): void {
    if (editor !== vscode.window.activeTextEditor || !this.guesses) return;
    this.guesses.keepClosersAround(editor.document.offsetAt(editor.selection.active));
    this.hasNews = true;
    this.correcting ??= this.correctUntilSettled(editor)
      .catch((error: unknown) => this.server.log.warn("Could not check what was typed", error))
      .finally(() => (this.correcting = undefined));
  }

  private async correctUntilSettled(editor: vscode.TextEditor): Promise<void> {
    while (this.hasNews && this.guesses?.document === editor.document) {
      this.hasNews = false;
      if (await this.correct(editor, this.guesses)) this.hasNews = true;
    }
  }

  /** True if it tried an edit, after which there may be more to do. */
  private async correct(editor: vscode.TextEditor, guesses: Guesses): Promise<boolean> {
    const { document } = editor;
    const autoIndent = vscode.workspace.getConfiguration("editor", document).get("autoIndent");
    if (autoIndent === "none" || autoIndent === "keep") guesses.margins.clear();
    const { closers, lines } = guesses;
    if (closers.length + lines.length === 0) {
      this.guesses = undefined;
      return false;
    }

    const { insertSpaces, indentSize } = editor.options;
    const { version } = document;
    const positionAt = (offset: number) => {
      const { line, character } = document.positionAt(offset);
      return { line, character };
    };
    const answer = await this.server.client?.sendRequest(TypingRequest, {
      textDocument: { uri: this.server.uriOf(document) },
      position: positionAt(closers.at(-1)?.start ?? 0),
      openers: closers.map(({ opener }) => positionAt(opener)),
      lines,
      indent: insertSpaces ? " ".repeat(Number(indentSize)) : "\t",
    });
    if (answer?.version !== version || document.version !== version || this.guesses !== guesses) {
      return false;
    }

    const spare = closers.filter((one, i) => !answer.stillOpen[i] && guesses.closers.includes(one));
    const edits =
      spare.length > 0
        ? spare.map(({ start, end }) => vscode.TextEdit.delete(rangeOf(document, start, end)))
        : planMargins(guesses, lines, answer, editor.selection.active.line);
    if (edits.length === 0) {
      guesses.keepMarginsUpTo(editor.selection.active.line);
      return false;
    }
    const wasMade = await editor.edit((builder) => {
      // Unlike a replacement, an insertion at the caret moves the caret along.
      for (const { range, newText } of edits) {
        if (range.isEmpty) builder.insert(range.start, newText);
        else builder.replace(range, newText);
      }
    }, NO_UNDO_STOPS);
    guesses.endEdit(wasMade);
    return true;
  }
}

function planMargins(guesses: Guesses, lines: number[], answer: TypingResult, caretLine: number) {
  const { document, margins } = guesses;
  const trims = vscode.workspace.getConfiguration("editor", document).get("trimAutoWhitespace");
  const edits: vscode.TextEdit[] = [];
  let shift = (margin: string) => margin;
  for (const [line, margin] of [...margins].sort(([a], [b]) => a - b)) {
    const { seen } = margin;
    const wanted = answer.margins[lines.indexOf(line)] ?? shift(seen);
    const isBlank = document.lineAt(line).isEmptyOrWhitespace;
    if (!isBlank) shift = shiftLike(seen, wanted);
    const wasPassed = line < caretLine && margins.has(line + 1);
    const planned = isBlank && wasPassed && trims ? "" : wanted;
    if (planned === seen) continue;
    margin.planned = planned;
    let same = 0;
    while (same < seen.length && seen[same] === planned[same]) ++same;
    const range = new vscode.Range(line, same, line, seen.length);
    edits.push(new vscode.TextEdit(range, planned.slice(same)));
  }
  return edits;
}

/** Moves a margin as far as it is from `seen` to `wanted`. */
function shiftLike(seen: string, wanted: string): (margin: string) => string {
  return (margin) =>
    wanted.slice(seen.length) + margin.slice(Math.max(0, seen.length - wanted.length));
}

function rangeOf(document: vscode.TextDocument, start: number, end: number): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}
