// Semantic tokens, for what is on the screen and a little more. So the page's work does not grow
// with the document, even if that is one line.
import { Extension, RangeSetBuilder } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import type * as lsp from "vscode-languageserver-protocol";

import { OpenFile, Span } from "../file";
import { oneAtATime } from "../tasks";
import { Layer } from "./layer";

/** In characters. Scrolling this far shows no text without its colours. */
const MARGIN = 8000;
/** In characters. A screen shows fewer, unless lines are enormous, and each token costs the page. */
const MOST_COLOURED = 30_000;
const layer = new Layer();

/** For a class as a grammar writes it, such as `function.definition`. */
export function styleOf(tokenClass: string): string {
  return `t-${tokenClass.replaceAll(".", " t-")}`;
}

export function colours(file: OpenFile): Extension {
  const repaint = oneAtATime(async () => {
    const { version } = file;
    const answers = await Promise.all(
      windowsOf(file.view).map((window) =>
        file.ask("textDocument/semanticTokens/range", { range: file.rangeOf(window) }),
      ),
    );
    const legend = file.session.capabilities.semanticTokensProvider?.legend;
    if (!legend || version !== file.version) return;
    const lists = answers.map((answer) => answer?.data ?? []);
    layer.show(file.view, decode(file, lists, legend));
  });
  file.outdated.listen(repaint);
  file.left.listen(repaint);
  return [
    layer.extension,
    EditorView.updateListener.of(({ viewportMoved }) => {
      if (viewportMoved) repaint();
    }),
  ];
}

function windowsOf({ visibleRanges, state }: EditorView): Span[] {
  const margin = Math.floor(MARGIN / visibleRanges.length);
  const windows: Span[] = [];
  let left = MOST_COLOURED;
  for (const visible of visibleRanges) {
    if (left === 0) break;
    const length = Math.min(visible.to - visible.from, left);
    left -= length;
    const from = Math.max(0, visible.from - margin);
    const to = Math.min(state.doc.length, visible.from + length + margin);
    const last = windows.at(-1);
    if (last && from <= last.to) last.to = to;
    else windows.push({ from, to });
  }
  return windows;
}

function decode(file: OpenFile, lists: number[][], legend: lsp.SemanticTokensLegend) {
  const marks = new Map<number, Decoration>();
  const markFor = (type: number, bits: number) => {
    const key = bits * legend.tokenTypes.length + type;
    let mark = marks.get(key);
    if (!mark) {
      const modifiers = legend.tokenModifiers.filter((_, bit) => bits & (1 << bit));
      mark = Decoration.mark({ class: styleOf([legend.tokenTypes[type], ...modifiers].join(".")) });
      marks.set(key, mark);
    }
    return mark;
  };

  const builder = new RangeSetBuilder<Decoration>();
  let end = 0;
  for (const data of lists) {
    let [line, character] = [0, 0];
    for (let i = 0; i < data.length; i += 5) {
      const [down = 0, right = 0, length = 0, type = 0, bits = 0] = data.slice(i, i + 5);
      line += down;
      character = down > 0 ? right : character + right;
      const from = file.offsetOf({ line, character });
      const to = Math.min(from + length, file.doc.length);
      // A long token may be in two windows.
      if (from >= end && from < to) builder.add(from, (end = to), markFor(type, bits));
    }
  }
  return builder.finish();
}
