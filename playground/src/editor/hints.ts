// What a half-typed token could become, drawn after it.
import { Extension } from "@codemirror/state";
import { Decoration, EditorView, WidgetType } from "@codemirror/view";

import { clipped, span } from "../dom";
import { OpenFile } from "../file";
import { Layer } from "./layer";

const layer = new Layer();

class Label extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq(other: Label): boolean {
    return other.text === this.text;
  }

  toDOM(): HTMLElement {
    return span("hint", this.text);
  }
}

export function hints(file: OpenFile): Extension {
  file.hinted.listen((hint) => {
    const labels = (hint ? [hint] : []).map(({ label, range }) =>
      Decoration.widget({ widget: new Label(clipped(label)), side: 1 }).range(
        file.offsetOf(range.end),
      ),
    );
    layer.show(file.view, Decoration.set(labels));
  });
  return [
    layer.extension,
    // Leaving the editor ends the typing, and brings out the errors that it hid.
    EditorView.domEventObservers({
      blur: () => {
        const textDocument = { uri: file.uri };
        file.session.engine?.notify("inkling/caret", { textDocument, position: null });
        file.left.send();
      },
    }),
  ];
}
