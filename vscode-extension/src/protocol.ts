// The messages that Inkling adds to LSP. docs/reference/protocol.md describes them.
import {
  NotificationType,
  Position,
  Range,
  RequestType,
  TextDocumentIdentifier,
  TextDocumentPositionParams,
  VersionedTextDocumentIdentifier,
} from "vscode-languageclient";

export interface Pair {
  open: string;
  close: string;
}

export interface EditorSettings {
  lineComment?: string;
  blockComment?: Pair;
  brackets: Pair[];
  quotes: string[];
  blockOpeners?: string[];
}

export interface Language {
  name: string;
  /** The grammar's path or bundled name: unique, unlike `name`. */
  grammar: string;
  files: string[];
  editor?: EditorSettings;
}

export function isBundled({ grammar }: Language): boolean {
  return !/^([a-z]:)?[\\/]/i.test(grammar);
}

export interface LanguagesParams {
  languages: Language[];
  documents: { uri: string; grammar: string | null }[];
}

export interface HintParams {
  textDocument: VersionedTextDocumentIdentifier;
  hint: { range: Range; label: string } | null;
}

export interface CaretParams {
  textDocument: VersionedTextDocumentIdentifier;
  position: Position | null;
}

export interface SetLanguageParams {
  textDocument: TextDocumentIdentifier;
  language: string | null;
}

export interface TypingParams extends TextDocumentPositionParams {
  openers: Position[];
  lines: number[];
  indent: string;
}

export interface TypingResult {
  version: number;
  stillOpen: boolean[];
  margins: (string | null)[];
}

export interface TokenDescription {
  language: string;
  kind: string;
  text: string;
  class: string;
  mode: string;
  partial: boolean;
  trivia: boolean;
  candidates: string[];
  error?: string;
}

export type TreeParams =
  | TextDocumentPositionParams
  | { textDocument: TextDocumentIdentifier; token: number; depth: number };

export interface TreeNode {
  name: string;
  range: Range;
  depth: number;
  firstToken: number;
  endToken: number;
  text?: string;
  children?: TreeNode[];
}

export interface TreeResult {
  version: number;
  token: number;
  node: TreeNode;
}

export interface RuleDiagram {
  name: string;
  range: Range;
  svg?: string;
}

export interface DiagramsResult {
  hasErrors: boolean;
  current: number;
  rules: RuleDiagram[];
}

export const LanguagesNotification = new NotificationType<LanguagesParams>("inkling/languages");
export const HintNotification = new NotificationType<HintParams>("inkling/hint");
export const CaretNotification = new NotificationType<CaretParams>("inkling/caret");
export const SetLanguageNotification = new NotificationType<SetLanguageParams>(
  "inkling/setLanguage",
);
export const BracketsRequest = new RequestType<TextDocumentPositionParams, Range[], void>(
  "inkling/brackets",
);
export const TypingRequest = new RequestType<TypingParams, TypingResult | null, void>(
  "inkling/typing",
);
export const InspectRequest = new RequestType<
  TextDocumentPositionParams,
  TokenDescription | null,
  void
>("inkling/inspect");
export const TreeRequest = new RequestType<TreeParams, TreeResult | null, void>("inkling/tree");
export const DiagramsRequest = new RequestType<
  TextDocumentPositionParams & { width: number },
  DiagramsResult | null,
  void
>("inkling/diagrams");
export const ExplainRequest = new RequestType<
  TextDocumentPositionParams,
  { text: string } | null,
  void
>("inkling/explain");
