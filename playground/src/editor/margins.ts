// Indentation. Enter copies the margin above, and the engine then corrects it, also as the line is
// typed: `}` moves back a level. Once the user sets a margin or moves away, it is left alone.
import { insertNewlineKeepIndent } from "@codemirror/commands";
import { indentUnit } from "@codemirror/language";
import { Extension, Transaction } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";

import { OpenFile } from "../file";
import { oneAtATime } from "../tasks";

const MOST_LINES = 100;
/** As a kind of typing, it leaves a list of completions open. */
const CORRECTION = "input.type.margin";

export function marginOf(line: string): string {
  return /^[ \t]*/.exec(line)?.[0] ?? "";
}

/** One level of a text's indentation: the margin of its first indented line, if that is a usual one. */
export function indentOf(text: string): string {
  return /^(\t| {2}| {4})(?=[^\s|*])/m.exec(text)?.[0] ?? "  ";
}

export function margins(file: OpenFile): Extension {
  /** The lines that Enter has made, counted from 0. The caret is on the last. */
  let lines: number[] = [];

  const correct = oneAtATime(async () => {
    const asked = lines;
    if (asked.length === 0) return;
    const indent = file.view.state.facet(indentUnit);
    const params = { position: file.caret, openers: [] as [], lines: asked, indent };
    const answer = await file.ask("inkling/typing", params);
    if (!answer || asked !== lines) return;
    const { state } = file.view;
    const edits = asked.flatMap((line, i) => {
      const { from, text } = state.doc.line(line + 1);
      const [old, insert] = [marginOf(text), answer.margins[i]];
      const isPassedBlank = i < asked.length - 1 && old === text;
      if (typeof insert !== "string" || insert === old || isPassedBlank) return [];
      return [{ from, to: from + old.length, insert }];
    });
    lines = asked.slice(-1);
    if (edits.length === 0) return;
    const changes = state.changes(edits);
    const selection = state.selection.map(changes, 1);
    file.view.dispatch({ changes, selection, userEvent: CORRECTION });
  });

  const startLine = (view: EditorView) => {
    const earlier = view.state.selection.main.empty ? lines : [];
    const { head } = view.state.selection.main;
    const { from, text } = view.state.doc.lineAt(head);
    // Enter before a line's text only moves it down.
    const movesText = text.trim() !== "" && head <= from + marginOf(text).length;
    insertNewlineKeepIndent(view);
    lines = movesText ? [] : [...earlier, file.caret.line].slice(-MOST_LINES);
    correct();
    return true;
  };

  file.outdated.listen((transaction) => {
    if (!transaction || transaction.isUserEvent(CORRECTION)) return;
    if (isTypingAfterMargin(transaction)) correct();
    else lines = [];
  });
  return keymap.of([{ key: "Enter", run: startLine }]);
}

function isTypingAfterMargin(transaction: Transaction): boolean {
  const { newDoc, newSelection, startState } = transaction;
  const [before, after] = [
    startState.doc.lineAt(startState.selection.main.head),
    newDoc.lineAt(newSelection.main.head),
  ];
  return (
    ["input.type", "input.complete", "delete"].some((event) => transaction.isUserEvent(event)) &&
    newDoc.lines === startState.doc.lines &&
    marginOf(before.text) === marginOf(after.text)
  );
}
