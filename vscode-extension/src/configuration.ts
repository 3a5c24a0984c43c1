// What VS Code must know of a language at once, as a key is pressed. It has no tokens to go by, so
// it only guesses, and typing.ts corrects it. It is told of no brackets: see brackets.ts.
import * as vscode from "vscode";

import { EditorSettings, Pair } from "./protocol";

export function languageConfiguration(editor: EditorSettings): vscode.LanguageConfiguration {
  const { lineComment, blockComment } = editor;
  return {
    comments: {
      lineComment,
      blockComment: blockComment && [blockComment.open, blockComment.close],
    },
    brackets: [],
    autoClosingPairs: autoClosingPairs(editor),
    onEnterRules: onEnterRules(editor),
  };
}

export function autoClosingPairs({ brackets, quotes }: EditorSettings): Pair[] {
  return [
    // An opener that is a word, such as `do`, may be only the start of a name.
    ...brackets.filter(({ open }) => !/[\p{L}\p{N}_]$/u.test(open)),
    ...quotes.map((quote) => ({ open: quote, close: quote })),
  ];
}

function onEnterRules(editor: EditorSettings): vscode.OnEnterRule[] {
  const { brackets, blockOpeners = [] } = editor;
  const between = brackets.map(({ open, close }) => ({
    beforeText: lineEndingIn([open], editor),
    afterText: new RegExp(`^\\s*${tokenPattern(close)}`),
    action: { indentAction: vscode.IndentAction.IndentOutdent },
  }));
  const openers = [...brackets.map(({ open }) => open), ...blockOpeners];
  if (openers.length === 0) return [];
  const beforeText = lineEndingIn(openers, editor);
  return [...between, { beforeText, action: { indentAction: vscode.IndentAction.Indent } }];
}

/** A line whose last token is one of these, as far as its quotes and comments show. */
function lineEndingIn(tokens: string[], { quotes, lineComment }: EditorSettings): RegExp {
  const strings = quotes
    .map(escape)
    .map((quote) => `${quote}(?:\\\\.|(?!${quote})[^\\\\])*${quote}`);
  const comment = lineComment ? escape(lineComment) : "(?!)";
  const plain = `(?!${[comment, ...quotes.map(escape)].join("|")}).`;
  const code = `(?:${[...strings, plain].join("|")})*`;
  return new RegExp(`^${code}(?:${tokens.map(tokenPattern).join("|")})\\s*(?:${comment}.*)?$`);
}

function tokenPattern(text: string): string {
  return `${/^\w/.test(text) ? "\\b" : ""}${escape(text)}${/\w$/.test(text) ? "\\b" : ""}`;
}

function escape(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
