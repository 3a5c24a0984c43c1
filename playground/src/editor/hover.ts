// What a token is, under the pointer or, on a key, at the caret.
import { Extension } from "@codemirror/state";
import {
  activateHover,
  closeHoverTooltips,
  EditorView,
  hasHoverTooltips,
  hoverTooltip,
  keymap,
  Tooltip,
} from "@codemirror/view";

import { OpenFile } from "../file";
import { rendered } from "../markdown";

export function hover(file: OpenFile): Extension {
  // CodeMirror drops an answer that any update overtakes, and asks again at the pointer. So the one
  // for the caret is fetched first.
  let fetched: Tooltip | null = null;
  const tooltip = hoverTooltip(
    (_view, offset, side) => fetched ?? describe(file, side < 0 ? Math.max(0, offset - 1) : offset),
    { hideOnChange: true },
  );
  const show = (view: EditorView) => {
    const { head } = view.state.selection.main;
    void describe(file, head).then((found) => {
      if (!found || view.state.selection.main.head !== head) return;
      fetched = found;
      activateHover(view, head, 1, { tooltip, until: ({ selection }) => selection !== undefined });
      fetched = null;
    });
    return true;
  };
  const hide = (view: EditorView) => {
    if (hasHoverTooltips(view.state)) view.dispatch({ effects: closeHoverTooltips });
    return false;
  };
  return [
    tooltip,
    keymap.of([
      { key: "Mod-i", run: show },
      { key: "Escape", run: hide },
    ]),
  ];
}

async function describe(file: OpenFile, offset: number): Promise<Tooltip | null> {
  const found = await file.ask("textDocument/hover", { position: file.positionAt(offset) });
  if (!found) return null;
  const { from, to } = file.spanOf(found.range);
  const create = () => ({ dom: rendered(found.contents.value) });
  return { pos: from, end: to, above: true, create };
}
