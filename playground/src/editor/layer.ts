// Decorations that the engine supplies. They move with the text until the next ones come.
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, DecorationSet, EditorView } from "@codemirror/view";

export class Layer {
  private readonly replacement = StateEffect.define<DecorationSet>();

  readonly extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { changes, effects }) =>
      effects.findLast((effect) => effect.is(this.replacement))?.value ?? old.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });

  show(view: EditorView, decorations: DecorationSet): void {
    if (decorations.size + view.state.field(this.extension).size === 0) return;
    view.dispatch({ effects: this.replacement.of(decorations) });
  }
}
