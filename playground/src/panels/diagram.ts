// The railroad diagram of the grammar's rule at the caret. A click on a name goes to that rule.
import { clipped, find, make } from "../dom";
import { OpenFile } from "../file";

const PADDING_PIXELS = 32;

export class DiagramPanel {
  private readonly element = find("#diagram");
  private shown?: { file: OpenFile; svg: string };

  async follow(file: OpenFile): Promise<void> {
    const { element } = this;
    if (element.clientWidth === 0) return;
    const width = Math.max(0, element.clientWidth - PADDING_PIXELS);
    const answer = await file.ask("inkling/diagrams", { position: file.caret, width });
    if (answer === undefined) return;
    // A rule is broken most of the time that it is being typed, and its picture would flicker.
    const keepsOld = answer?.hasErrors === true && this.shown?.file === file;
    element.classList.toggle("stale", keepsOld);
    if (keepsOld) return;

    const { name = "", svg } = answer?.rules[answer.current] ?? {};
    find("#diagram-name").textContent = clipped(name, 60);
    if (!answer || svg === undefined) {
      this.shown = undefined;
      element.replaceChildren(make("p", { className: "empty" }, "This file has no rules to draw."));
      return;
    }
    if (svg !== this.shown?.svg) {
      // The engine has escaped the grammar's text.
      element.innerHTML = svg;
      element.scrollTo(0, 0);
    }
    this.shown = { file, svg };
    const ranges = new Map(answer.rules.map((rule) => [rule.name, rule.range]));
    for (const box of element.querySelectorAll<SVGElement>("[data-name]")) {
      const range = ranges.get(box.dataset.name ?? "");
      box.classList.toggle("link", range !== undefined);
      box.onclick = () => range && file.select(file.spanOf(range));
    }
  }
}
