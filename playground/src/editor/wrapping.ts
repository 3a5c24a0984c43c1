// Long lines wrap, and go on a little to the right of their own margin.
import { countColumn } from "@codemirror/state";
import { Decoration, DecorationSet, EditorView, ViewPlugin, ViewUpdate } from "@codemirror/view";

import { marginOf } from "./margins";

const DEEPEST = 20;

function hangingIndents({ state, viewportLineBlocks }: EditorView): DecorationSet {
  const lines = viewportLineBlocks.map(({ from, to }) => {
    const margin = marginOf(state.sliceDoc(from, Math.min(to, from + DEEPEST)));
    const columns = Math.min(countColumn(margin, state.tabSize), DEEPEST) + 3;
    const style = `text-indent: ${columns}ch hanging`;
    return Decoration.line({ attributes: { style } }).range(from);
  });
  return Decoration.set(lines);
}

export const wrapping = [
  EditorView.lineWrapping,
  ViewPlugin.define(
    (view) => ({
      decorations: hangingIndents(view),
      update(update: ViewUpdate) {
        if (update.docChanged || update.viewportChanged) this.decorations = hangingIndents(view);
      },
    }),
    { decorations: ({ decorations }) => decorations },
  ),
];
