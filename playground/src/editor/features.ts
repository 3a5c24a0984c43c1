// Everything that an editor has, for a grammar and a document alike.
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { indentUnit } from "@codemirror/language";
import { nextDiagnostic, previousDiagnostic } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import { EditorState, Extension } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";

import { OpenFile } from "../file";
import { isGrammarName } from "../project";
import { caretInView } from "./caret";
import { colours } from "./colours";
import { completion } from "./completion";
import { hints } from "./hints";
import { hover } from "./hover";
import { indentOf, margins } from "./margins";
import { occurrences } from "./occurrences";
import { problems } from "./problems";
import { wrapping } from "./wrapping";

export function features(file: OpenFile, text: string): Extension {
  return [
    [colours, hints, problems, completion, hover, occurrences, margins].map((add) => add(file)),
    lineNumbers(),
    highlightActiveLineGutter(),
    highlightSpecialChars(),
    drawSelection(),
    history(),
    search({ top: true }),
    placeholder(
      isGrammarName(file.name)
        ? "Write a grammar, or paste or drop a .g4 file."
        : "Type in your language, or drop a file.",
    ),
    wrapping,
    caretInView,
    EditorView.contentAttributes.of({ "aria-label": file.name }),
    indentUnit.of(indentOf(text)),
    EditorState.languageData.of(() => [
      { commentTokens: { line: file.settings.lineComment, block: file.settings.blockComment } },
    ]),
    keymap.of([
      { key: "F8", run: nextDiagnostic, shift: previousDiagnostic },
      ...defaultKeymap,
      ...historyKeymap,
      ...searchKeymap,
      indentWithTab,
    ]),
  ];
}
