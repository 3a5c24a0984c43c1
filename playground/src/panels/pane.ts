// One side of the page: tabs, the editor of the file in front, its commands, and below it a list of
// problems or of places.
import { Diagnostic, setDiagnosticsEffect } from "@codemirror/lint";
import { Prec, StateEffect } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";

import { clipped, counted, find, make, span } from "../dom";
import { findReferences, format, goToDefinition, rename } from "../editor/commands";
import { problemsOf } from "../editor/problems";
import { OpenFile } from "../file";
import { messageOf, tell } from "../notice";
import { Place } from "../session";
import { Signal } from "../tasks";

const MOST_LISTED = 100;

export class Pane {
  /** The file in front. */
  file?: OpenFile;
  readonly switched = new Signal();
  /** The problems of some file have changed. */
  readonly judged = new Signal();

  private files: OpenFile[] = [];
  private places: Place[] = [];
  private remark = "";
  private readonly commands: Record<string, (file: OpenFile) => Promise<void>> = {
    definition: async (file) => this.listPlaces(await goToDefinition(file)),
    references: async (file) => {
      this.listPlaces(await findReferences(file));
      if (this.places.length > 0) this.part(".findings button").focus();
    },
    rename,
    format,
  };

  constructor(private readonly element: HTMLElement) {
    for (const name of Object.keys(this.commands)) {
      const button = this.part(`[data-command=${name}]`);
      // The editor keeps the focus, and with it the caret.
      button.onmousedown = (event) => event.preventDefault();
      button.onclick = () => this.run(name);
    }
    this.part(".findings").onkeydown = ({ key }) => {
      if (key !== "Escape") return;
      this.listPlaces([]);
      this.file?.view.focus();
    };
  }

  get errorCount(): number {
    return this.files.flatMap(problemsOf).filter(({ severity }) => severity === "error").length;
  }

  open(files: OpenFile[]): void {
    [this.files, this.places] = [files, []];
    for (const file of files) this.attach(file);
    const tabs = files.map((file) =>
      make("button", { onclick: () => this.bringToFront(file), title: file.name }, file.name),
    );
    this.part(".tabs").replaceChildren(...tabs);
    this.part(".editors").replaceChildren(...files.map(({ view }) => make("div", {}, view.dom)));
    if (files[0]) this.bringToFront(files[0]);
  }

  /** False if it is not this pane's. */
  bringToFront(file: OpenFile): boolean {
    if (!this.files.includes(file)) return false;
    if (this.file === file) return true;
    this.file = file;
    this.files.forEach((other, i) => {
      this.part(".editors").children[i]?.toggleAttribute("hidden", other !== file);
      this.part(".tabs").children[i]?.setAttribute("aria-pressed", String(other === file));
    });
    this.switched.send();
    this.drawFindings();
    return true;
  }

  /** It is shown beside the count of problems. */
  setRemark(remark: string): void {
    if (remark === this.remark) return;
    this.remark = remark;
    this.drawFindings();
  }

  private part(selector: string): HTMLElement {
    return find(selector, this.element);
  }

  private attach(file: OpenFile): void {
    const bind = (key: string, name: string) => ({ key, run: () => this.run(name) });
    const closePlaces = () => {
      if (this.places.length > 0) this.listPlaces([]);
      return false;
    };
    const keys = keymap.of([
      bind("F12", "definition"),
      bind("Shift-F12", "references"),
      bind("F2", "rename"),
      bind("Shift-Alt-f", "format"),
      { key: "Mod-.", run: () => this.offerFix(file) },
      { key: "Escape", run: closePlaces },
    ]);
    const click = EditorView.domEventHandlers({
      mousedown: (event, view) => {
        const anchor = view.posAtCoords(event);
        if (!(event.ctrlKey || event.metaKey) || event.button !== 0 || anchor === null)
          return false;
        view.dispatch({ selection: { anchor } });
        return this.run("definition");
      },
    });
    const listener = EditorView.updateListener.of(({ transactions, docChanged }) => {
      if (!this.files.includes(file)) return;
      if (docChanged) closePlaces();
      if (!transactions.some(({ effects }) => effects.some((e) => e.is(setDiagnosticsEffect))))
        return;
      this.drawFindings();
      this.judged.send();
    });
    file.view.dispatch({
      effects: StateEffect.appendConfig.of([Prec.high(keys), click, listener]),
    });
  }

  private run(name: string): boolean {
    if (!this.file) return false;
    this.file.view.focus();
    if (!this.file.session.engine) tell("The engine is not running.");
    else this.commands[name]?.(this.file).catch((error: unknown) => tell(messageOf(error)));
    return true;
  }

  /** Applies the fix for the problem nearest the caret on its line. Of several, the user picks. */
  private offerFix(file: OpenFile): boolean {
    const { head } = file.view.state.selection.main;
    const line = file.doc.lineAt(head);
    const distance = ({ from, to }: Diagnostic) => Math.max(from - head, head - to, 0);
    const [problem] = problemsOf(file)
      .filter(({ from, to, actions }) => actions?.length && from <= line.to && line.from <= to)
      .sort((a, b) => distance(a) - distance(b));
    if (!problem) {
      tell("There is no quick fix on this line.");
    } else if (problem.actions?.length === 1) {
      problem.actions[0]?.apply(file.view, problem.from, problem.to);
    } else {
      this.listPlaces([]);
      const item = this.problemItem(file, problem);
      this.part(".findings ul").replaceChildren(item);
      find(".fix", item).focus();
    }
    return true;
  }

  private listPlaces(places: Place[]): void {
    this.places = places;
    this.drawFindings();
  }

  private drawFindings(): void {
    const problems = this.files.flatMap((file) => problemsOf(file).map((one) => ({ file, one })));
    const errors = problems.filter(({ one }) => one.severity === "error").length;
    const warnings = problems.length - errors;
    const counts = [
      ...(errors > 0 ? [counted(errors, "error")] : []),
      ...(warnings > 0 ? [counted(warnings, "warning")] : []),
    ];
    const summary = this.part(".summary");
    const items = this.part(".findings ul");
    if (this.places.length > 0) {
      summary.dataset.state = "places";
      summary.textContent = `${counted(this.places.length, "place")}. Esc closes the list.`;
      items.replaceChildren(...this.places.slice(0, MOST_LISTED).map((one) => this.placeItem(one)));
    } else {
      summary.dataset.state =
        errors > 0 ? "error" : warnings > 0 || this.remark ? "warning" : "fine";
      summary.textContent =
        [counts.join(", "), this.remark].filter(Boolean).join(". ") || "No problems";
      const listed = problems.slice(0, MOST_LISTED);
      items.replaceChildren(...listed.map(({ file, one }) => this.problemItem(file, one)));
    }
  }

  private placeItem(place: Place): HTMLElement {
    const { file, span: name } = place;
    const line = file.doc.lineAt(name.from);
    const slice = (from: number, to: number) => clipped(file.doc.sliceString(from, to), 80);
    const text = make(
      "code",
      {},
      slice(Math.max(line.from, name.from - 40), name.from).trimStart(),
      make("mark", {}, slice(name.from, name.to)),
      slice(name.to, Math.min(line.to, name.to + 100)),
    );
    const onclick = () => file.session.goTo(place);
    return make("li", {}, make("button", { onclick }, this.labelOf(file, name.from), text));
  }

  private problemItem(file: OpenFile, problem: Diagnostic): HTMLElement {
    // The text may have changed since, with no news from the engine.
    const now = () => problemsOf(file).find(({ actions }) => actions === problem.actions);
    const onclick = () => file.session.goTo({ file, span: now() ?? { from: 0, to: 0 } });
    const fixes = (problem.actions ?? []).map(({ name, apply }) => {
      const fix = () => {
        const place = now();
        if (place) apply(file.view, place.from, place.to);
      };
      return make("button", { className: "fix", onclick: fix }, name);
    });
    const label = this.labelOf(file, problem.from);
    const message = make("button", { onclick }, label, span("message", problem.message));
    return make("li", { className: problem.severity }, message, ...fixes);
  }

  private labelOf(file: OpenFile, offset: number): HTMLElement {
    const { line, character } = file.positionAt(offset);
    const name = this.files.length === 1 && this.files[0] === file ? "" : `${file.name}:`;
    return span("place", `${name}${line + 1}:${character + 1}`);
  }
}
