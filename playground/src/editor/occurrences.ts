// Shades the other places of the name at the caret, and the bracket that matches the one there.
import { Extension } from "@codemirror/state";
import { Decoration } from "@codemirror/view";

import { OpenFile } from "../file";
import { oneAtATime } from "../tasks";
import { Layer } from "./layer";

const MOST_PLACES = 500;
/** A larger file may have so many places that only receiving them would stall the page. */
const LONGEST_SEARCHED = 200_000;
const layer = new Layer();
const shade = Decoration.mark({ class: "occurrence" });

export function occurrences(file: OpenFile): Extension {
  const refresh = oneAtATime(async () => {
    const { view, version, caret: position } = file;
    const { head } = view.state.selection.main;
    const [names, pair] = await Promise.all([
      view.hasFocus && file.doc.length <= LONGEST_SEARCHED
        ? file.ask("textDocument/documentHighlight", { position })
        : null,
      view.hasFocus ? file.ask("inkling/brackets", { position }) : null,
    ]);
    if (version !== file.version) return;
    const brackets = (pair ?? []).map((range) => file.spanOf(range));
    const spans = [
      ...(names ?? []).slice(0, MOST_PLACES).map(({ range }) => file.spanOf(range)),
      ...(brackets.some(({ from, to }) => from <= head && head <= to) ? brackets : []),
    ].filter(({ from, to }) => from < to);
    const marks = spans.length > 1 ? spans.map(({ from, to }) => shade.range(from, to)) : [];
    layer.show(view, Decoration.set(marks, true));
  });
  file.outdated.listen(refresh);
  file.left.listen(refresh);
  return layer.extension;
}
