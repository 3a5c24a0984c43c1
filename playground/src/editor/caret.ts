// The list of problems takes its room from the editor, and must not cover the line being typed.
import { EditorView, ViewPlugin } from "@codemirror/view";

export const caretInView = ViewPlugin.define((view) => {
  let oldBottom = 0;
  const observer = new ResizeObserver(() => {
    const { head } = view.state.selection.main;
    const { bottom } = view.scrollDOM.getBoundingClientRect();
    const caret = view.hasFocus ? view.coordsAtPos(head) : null;
    if (caret && caret.bottom > bottom && caret.top < oldBottom) {
      view.dispatch({ effects: EditorView.scrollIntoView(head) });
    }
    oldBottom = bottom;
  });
  observer.observe(view.scrollDOM);
  return { destroy: () => observer.disconnect() };
});
