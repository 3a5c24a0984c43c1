// The messages that the page uses. docs/reference/protocol.md describes them.
import type * as lsp from "vscode-languageserver-protocol";

export interface EditorSettings {
  lineComment?: string;
  blockComment?: { open: string; close: string };
}

export interface Token {
  range: lsp.Range;
  kind: string;
  text: string;
  class: string;
  mode: string;
  trivia: boolean;
  error?: string;
}

export interface TreeNode {
  name: string;
  range: lsp.Range;
  depth: number;
  firstToken: number;
  endToken: number;
  text?: string;
  children?: TreeNode[];
}

export interface RuleDiagram {
  name: string;
  range: lsp.Range;
  svg?: string;
}

export interface Hint {
  range: lsp.Range;
  label: string;
}

type At = Pick<lsp.TextDocumentPositionParams, "position">;
type Over = Pick<lsp.SemanticTokensRangeParams, "range">;

/** For each request about a document: its other parameters, and its result. */
export interface Requests {
  "textDocument/codeAction": [Over & { context: lsp.CodeActionContext }, lsp.CodeAction[]];
  "textDocument/completion": [At & { context: lsp.CompletionContext }, lsp.CompletionList];
  "textDocument/definition": [At, lsp.Location | lsp.Location[]];
  "textDocument/documentHighlight": [At, lsp.DocumentHighlight[]];
  "textDocument/formatting": [{ options: lsp.FormattingOptions }, lsp.TextEdit[]];
  "textDocument/hover": [At, { contents: lsp.MarkupContent; range: lsp.Range }];
  "textDocument/prepareRename": [At, { range: lsp.Range; placeholder: string } | lsp.Range];
  "textDocument/references": [At & { context: lsp.ReferenceContext }, lsp.Location[]];
  "textDocument/rename": [At & { newName: string }, lsp.WorkspaceEdit];
  "textDocument/semanticTokens/range": [Over, lsp.SemanticTokens];
  "inkling/brackets": [At, lsp.Range[]];
  "inkling/diagrams": [
    At & { width: number },
    { hasErrors: boolean; current: number; rules: RuleDiagram[] },
  ];
  "inkling/tokens": [At, { first: number; total: number; tokens: Token[] }];
  "inkling/tree": [At | { token: number; depth: number }, { token: number; node: TreeNode }];
  "inkling/typing": [
    At & { openers: []; lines: number[]; indent: string },
    { margins: (string | null)[] },
  ];
}

/** What the server says unasked. */
export type News =
  | { method: "textDocument/publishDiagnostics"; params: lsp.PublishDiagnosticsParams }
  | { method: "window/showMessage"; params: lsp.ShowMessageParams }
  | { method: "workspace/semanticTokens/refresh" }
  | { method: "inkling/stopped"; params: { error?: string } }
  | {
      method: "inkling/hint";
      params: { textDocument: lsp.VersionedTextDocumentIdentifier; hint: Hint | null };
    }
  | {
      method: "inkling/languages";
      params: {
        languages: { grammar: string; editor?: EditorSettings }[];
        documents: { uri: string; grammar: string | null }[];
      };
    };

export const CAPABILITIES: lsp.ClientCapabilities = {
  workspace: { semanticTokens: { refreshSupport: true } },
  textDocument: {
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    completion: {
      completionItem: { documentationFormat: ["markdown"] },
      completionItemKind: { valueSet: [] },
    },
    hover: { contentFormat: ["markdown"] },
    publishDiagnostics: { versionSupport: true, tagSupport: { valueSet: [1] } },
    rename: { prepareSupport: true },
    semanticTokens: {
      requests: { range: true },
      formats: ["relative"],
      tokenTypes: [],
      tokenModifiers: [],
      multilineTokenSupport: true,
    },
  },
};
