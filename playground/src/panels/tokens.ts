// The tokens around the caret.
import { clipped, counted, find, make, span } from "../dom";
import { styleOf } from "../editor/colours";
import { OpenFile } from "../file";
import { Token } from "../protocol";
import { onOneLine, Row, Rows } from "./rows";

export const FROM_TOKENS = "select.tokens";

export class TokensPanel {
  private readonly rows = new Rows(find("#tokens"));

  async follow(file: OpenFile): Promise<void> {
    const { head } = file.view.state.selection.main;
    const answer = await file.ask("inkling/tokens", { position: file.caret });
    if (answer === undefined) return;
    find("#token-count").textContent = answer ? counted(answer.total, "token") : "";
    if (!answer?.tokens.length) {
      this.rows.showMessage(answer ? "There are no tokens yet." : "No grammar has loaded yet.");
      return;
    }
    const { first, total, tokens } = answer;
    const spans = tokens.map(({ range }) => file.spanOf(range));
    const holding = spans.findIndex(({ from, to }) => from <= head && head < to);
    const ending = spans.findIndex(({ from, to }) => from < head && head === to);
    const isLayout = tokens[holding]?.text.trim() === "";
    const next = spans.findIndex(({ to }) => head < to);
    const current = [isLayout ? -1 : holding, ending, next].find((index) => index >= 0);
    const isOneMode = tokens.every(({ mode }) => mode === tokens[0]?.mode);
    const rows = tokens.map((token, i) => {
      // Reaching an end of the list moves the caret as any other move does, which fetches more.
      const isEdge = i === 0 ? first > 0 : i === tokens.length - 1 && first + i + 1 < total;
      return rowOf(file, token, !isOneMode, isEdge ? "select" : FROM_TOKENS);
    });
    this.rows.show(rows, current ?? tokens.length - 1);
  }
}

function rowOf(file: OpenFile, token: Token, showsMode: boolean, userEvent: string): Row {
  const { range, error } = token;
  const element = make(
    "div",
    {
      className: error ? "row invalid" : "row",
      role: "option",
      title: clipped(error ?? token.class),
    },
    span("place", `${range.start.line + 1}:${range.start.character + 1}`),
    span("kind", clipped(token.kind, 60)),
    span(`text ${styleOf(token.class)}`, onOneLine(clipped(token.text, 60))),
  );
  if (token.trivia) element.append(span("tag", "skipped"));
  if (showsMode) element.append(span("tag", clipped(token.mode, 40)));
  if (token.class !== "none") element.append(span("class", `@${token.class.replace(/\..*/, "")}`));
  return {
    element,
    visit: () => file.select(file.spanOf(range), userEvent),
    keys: { Enter: () => file.view.focus() },
  };
}
