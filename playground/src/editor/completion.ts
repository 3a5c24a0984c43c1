// Completion. A list opens with nothing chosen, so Enter takes an item only after the user has moved
// to it, and otherwise starts a line: `in` never becomes `index`. Tab takes the first item.
import {
  acceptCompletion,
  autocompletion,
  Completion,
  CompletionContext,
  CompletionResult,
  moveCompletionSelection,
  pickedCompletion,
  selectedCompletionIndex,
} from "@codemirror/autocomplete";
import { Extension, Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import type * as lsp from "vscode-languageserver-protocol";

import { clipped, make } from "../dom";
import { OpenFile } from "../file";
import { rendered } from "../markdown";

const MOST_ITEMS = 300;
/** Token classes, by LSP's number for a kind of item. */
const CLASSES: Partial<Record<number, string>> = {
  2: "method",
  3: "function",
  7: "class",
  8: "interface",
  9: "namespace",
  10: "property",
  13: "enum",
  14: "keyword",
  24: "operator",
};

export function completion(file: OpenFile): Extension {
  return [
    autocompletion({
      override: [(context) => complete(file, context)],
      selectOnOpen: false,
      activateOnTypingDelay: 0,
      interactionDelay: 0,
      icons: false,
      optionClass: ({ type }) => `t-${type ?? "variable"}`,
    }),
    Prec.high(keymap.of([{ key: "Tab", run: acceptChosenOrFirst }])),
  ];
}

function acceptChosenOrFirst(view: EditorView): boolean {
  if (selectedCompletionIndex(view.state) === null) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

async function complete(
  file: OpenFile,
  context: CompletionContext,
): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  // The answer is worthless after another key, and only then does CodeMirror ask again.
  context.addEventListener("abort", () => undefined, { onDocChange: true });
  const last = state.sliceDoc(Math.max(0, pos - 1), pos);
  if (!explicit && last.trim() === "") return null;
  const triggers = file.session.capabilities.completionProvider?.triggerCharacters;
  const isTriggered = !explicit && triggers?.includes(last);
  const list = await file.ask("textDocument/completion", {
    position: file.positionAt(pos),
    context: isTriggered ? { triggerKind: 2, triggerCharacter: last } : { triggerKind: 1 },
  });

  const options: Completion[] = [];
  let from = pos;
  const order = ({ sortText, label }: lsp.CompletionItem) => sortText ?? label;
  for (const item of list?.items.sort((a, b) => (order(a) < order(b) ? -1 : 1)) ?? []) {
    if (!item.textEdit || !("range" in item.textEdit) || options.length === MOST_ITEMS) continue;
    const start = file.offsetOf(item.textEdit.range.start);
    if (pos - start > item.label.length) continue;
    const typed = state.sliceDoc(start, pos);
    // What may follow a whole word, and the word itself, help only someone who asks.
    const isIdle = (typed === "" && !isTriggered) || typed === item.label;
    if ((isIdle && !explicit) || !item.label.toLowerCase().startsWith(typed.toLowerCase()))
      continue;
    from = Math.min(from, start);
    options.push(optionOf(file, item, item.textEdit));
  }
  return options.length > 0 ? { from, options, filter: false } : null;
}

function optionOf(file: OpenFile, item: lsp.CompletionItem, edit: lsp.TextEdit): Completion {
  const { documentation: about } = item;
  const { version } = file;
  return {
    label: clipped(item.label, 80),
    detail: item.detail && clipped(item.detail, 80),
    type: CLASSES[item.kind ?? 0],
    info:
      typeof about === "object"
        ? () =>
            about.kind === "markdown"
              ? rendered(about.value)
              : make("div", {}, clipped(about.value, 1000))
        : about && clipped(about, 1000),
    apply(view, option) {
      if (version !== file.version) return;
      const edits = [...(item.additionalTextEdits ?? []), edit];
      const changes = view.state.changes(file.changesOf(edits));
      view.dispatch({
        changes,
        selection: { anchor: changes.mapPos(file.offsetOf(edit.range.end), 1) },
        annotations: pickedCompletion.of(option),
        userEvent: "input.complete",
        scrollIntoView: true,
      });
    },
  };
}
