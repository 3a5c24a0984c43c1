// What VS Code has added to one document unasked, and may still be taken back or corrected: the
// closers of brackets and quotes, and the margins of new lines. Nothing else is ever changed.
import * as vscode from "vscode";

import { Pair } from "./protocol";

/** What Enter inserts. Between brackets, the group is the line that the closer moves to. */
const ENTER = /^\r?\n[ \t]*(\r?\n[ \t]*)?$/;
/** The server takes no longer lists. */
const MOST_GUESSES = 100;

/** Offsets: the opener's last character, and the closer with any line break added before it. */
export interface Closer {
  opener: number;
  start: number;
  end: number;
  /** The closer's own length. The margin before it may be corrected, and it stays a guess. */
  length: number;
}

interface Margin {
  seen: string;
  /** What an edit under way changes it to. */
  planned?: string;
  /** It has changed as planned. If the edit is then refused, a Backspace did that. */
  hasMetPlan?: boolean;
  /** The user has changed it. It then only moves along with a correction to the line above. */
  isChosen?: boolean;
}

export class Guesses {
  closers: Closer[] = [];
  /** By line. */
  margins = new Map<number, Margin>();

  constructor(
    readonly document: vscode.TextDocument,
    private readonly pairs: Pair[],
  ) {}

  /** Those whose margins are VS Code's own, in order. */
  get lines(): number[] {
    const lines = [...this.margins.keys()].filter((line) => !this.margins.get(line)?.isChosen);
    return lines.sort((a, b) => a - b).slice(-MOST_GUESSES);
  }

  follow(changes: readonly vscode.TextDocumentContentChangeEvent[]): void {
    for (const change of changes) {
      this.moveClosers(change);
      this.moveMargins(change);
    }
    const [last] = changes;
    if (last && ENTER.test(last.text)) {
      this.addMargins(last);
      return;
    }
    for (const [line, margin] of this.margins) {
      const now = marginOf(this.document, line);
      margin.isChosen ||= now !== margin.seen && now !== margin.planned;
      margin.hasMetPlan ||= now === margin.planned;
      margin.seen = now;
      margin.planned = undefined;
    }
  }

  endEdit(wasMade: boolean): void {
    for (const margin of this.margins.values()) {
      margin.isChosen ||= !wasMade && margin.hasMetPlan;
      margin.planned = margin.hasMetPlan = undefined;
    }
  }

  /** A closer is the user's once the caret has left its pair. So is one that was pasted. */
  keepClosersAround(caret: number): void {
    this.closers = this.closers.filter(({ opener, start }) => opener < caret && caret <= start);
  }

  /** The blank lines just above are kept too, since the line's margin comes by way of theirs. */
  keepMarginsUpTo(line: number): void {
    let first = line;
    while (this.margins.has(first - 1) && this.document.lineAt(first - 1).isEmptyOrWhitespace) {
      --first;
    }
    this.margins = new Map([...this.margins].filter(([other]) => first <= other && other <= line));
    for (const [other, { isChosen }] of this.margins) if (isChosen) this.margins.delete(other);
  }

  private moveClosers({ rangeOffset, rangeLength, text }: vscode.TextDocumentContentChangeEvent) {
    const touches = (start: number, end: number) =>
      rangeOffset < end && start < rangeOffset + rangeLength;
    const moved = (offset: number) =>
      offset < rangeOffset ? offset : offset + text.length - rangeLength;
    const isIntact = ({ opener, start, end, length }: Closer) => {
      const changesMargin =
        start < rangeOffset && rangeOffset + rangeLength <= end - length && /^[ \t]*$/.test(text);
      return !touches(opener, opener + 1) && (changesMargin || !touches(start, end));
    };

    this.closers = this.closers.filter(isIntact);
    for (const closer of this.closers) {
      const ownLine = closer.start === rangeOffset ? (ENTER.exec(text)?.[1] ?? "") : "";
      closer.opener = moved(closer.opener);
      closer.end = moved(closer.end - 1) + 1;
      closer.start = moved(closer.start) - ownLine.length;
    }
    // With `{{`, VS Code may add only the part of the closer that `{` has not added.
    const closes = ({ open, close }: Pair) =>
      text.length > 1 && open.endsWith(text.charAt(0)) && close.startsWith(text.slice(1));
    if (rangeLength === 0 && this.pairs.some(closes)) {
      const [start, end] = [rangeOffset + 1, rangeOffset + text.length];
      const added = { opener: rangeOffset, start, end, length: end - start };
      this.closers = [...this.closers, added].slice(-MOST_GUESSES);
    }
  }

  private moveMargins({ range, text }: vscode.TextDocumentContentChangeEvent): void {
    const added = lineBreaksIn(text) - (range.end.line - range.start.line);
    const kept = [...this.margins].filter(
      ([line]) => line <= range.start.line || line > range.end.line,
    );
    this.margins = new Map(
      kept.map(([line, margin]) => [line > range.end.line ? line + added : line, margin]),
    );
  }

  private addMargins({ range, rangeOffset, text }: vscode.TextDocumentContentChangeEvent): void {
    const { line } = range.start;
    const isBlank = (line: number) => this.document.lineAt(line).isEmptyOrWhitespace;
    // Enter before a line's text moves it down, with the margin that it had.
    const isBeforeCloser = this.closers.some(({ start }) => start === rangeOffset + text.length);
    const movesText = isBlank(line) && !isBlank(line + 1) && !isBeforeCloser;
    const newLines = movesText ? 0 : lineBreaksIn(text);
    const added = Array.from({ length: newLines }, (_, index) => line + 1 + index);
    for (const line of [...this.margins.keys(), ...added]) {
      this.margins.set(line, { ...this.margins.get(line), seen: marginOf(this.document, line) });
    }
  }
}

function marginOf(document: vscode.TextDocument, line: number): string {
  return /^[ \t]*/.exec(document.lineAt(line).text)?.[0] ?? "";
}

function lineBreaksIn(text: string): number {
  return text.split("\n").length - 1;
}
