// The page: which project is open, and how that goes into and comes out of the address.
import { EditorView } from "@codemirror/view";

import { withFiles } from "./bring";
import { offerDividers } from "./dividers";
import { find, make } from "./dom";
import { compileEngine } from "./engine";
import { acceptFiles } from "./intake";
import { linkTo, projectAt } from "./link";
import { rendered } from "./markdown";
import { dismissNotice, messageOf, tell, warn } from "./notice";
import { checkedProject, Example, isGrammarName, isSameFiles, Project, TextFile } from "./project";
import { offerThemes } from "./theme";
import { Workbench } from "./workbench";

const SAVE_DELAY_MS = 300;
const BLANK_DOCUMENT = { name: "document.txt", text: "" };
const BLANK: Project = {
  grammars: [{ name: "mine.inkling", text: "" }],
  documents: [BLANK_DOCUMENT],
};
const OWN_TIP =
  "Change the grammar, and the document follows. The address holds both, so it can be shared.";

class Page {
  private readonly picker = find("#examples") as HTMLSelectElement;
  private readonly ownOption = make("option", { value: "", hidden: true }, "Your own");
  private saveTimer?: number;
  /** Grows with each save and each project, so that a slow one cannot overwrite a later one. */
  private turn = 0;

  constructor(
    private readonly workbench: Workbench,
    private readonly examples: Example[],
  ) {
    this.offerExamples();
    if (examples[0]?.site) this.becomeSite(examples[0].title, examples[0].site.support);
    acceptFiles((files) => this.bring(files));
    find("#share").onclick = () => void this.share();
    addEventListener("popstate", () => {
      dismissNotice();
      void this.followLink();
    });
    workbench.edited.listen(() => {
      this.ownOption.selected = true;
      clearTimeout(this.saveTimer);
      this.saveTimer = window.setTimeout(() => void this.save(), SAVE_DELAY_MS);
    });
  }

  async followLink(): Promise<void> {
    const turn = this.nextTurn();
    let project: Project | undefined;
    try {
      project = await projectAt(location.hash, this.examples);
    } catch (error) {
      warn(`This link cannot be opened: ${messageOf(error)}.`);
    }
    if (turn === this.turn) this.show(project ?? this.examples[0] ?? BLANK);
  }

  private nextTurn(): number {
    clearTimeout(this.saveTimer);
    return ++this.turn;
  }

  private becomeSite(title: string, support: Record<string, string>): void {
    this.workbench.support = support;
    document.title = `${title} playground`;
    find("h1 b").textContent = title;
    find("#help").before(make("a", { id: "reference", href: "reference.html" }, "Reference"));
  }

  private offerExamples(): void {
    const groups = [...new Set(this.examples.map(({ group }) => group))].map((label) => {
      const members = this.examples.filter(({ group }) => group === label);
      const options = members.map(({ id, title }) => make("option", { value: id }, title));
      return make("optgroup", { label }, ...options);
    });
    this.picker.append(this.ownOption, ...groups);
    this.picker.onchange = () => {
      const example = this.examples.find(({ id }) => id === this.picker.value);
      if (example) void this.moveOn(example);
    };
    find("#new").onclick = () =>
      void this.moveOn(BLANK).then(() => this.workbench.showPart("grammar"));
  }

  private show(project: Project): void {
    const example = this.examples.find((one) => one === project);
    this.picker.value = example?.id ?? "";
    find("#tip").replaceChildren(rendered(example?.tip ?? OWN_TIP));
    this.workbench.open(project);
    const anchor = example?.focus ? example.grammars[0]?.text.indexOf(example.focus) : undefined;
    if (anchor === undefined || anchor < 0) return;
    const effects = EditorView.scrollIntoView(anchor, { yMargin: 120 });
    this.workbench.session?.grammars[0]?.view.dispatch({ selection: { anchor }, effects });
  }

  /** The project that is left stays in the history, so Back returns to it. */
  private async moveOn(project: Project): Promise<void> {
    const isKept = await this.save();
    if (!isKept && !confirm("Your text is too large for a link, so it will be lost. Go on?")) {
      this.ownOption.selected = true;
      return;
    }
    dismissNotice();
    history.pushState(null, "", "#");
    this.show(project);
    await this.save();
  }

  private async bring(files: TextFile[]): Promise<void> {
    const { grammars, documents } = this.workbench.session?.project ?? BLANK;
    // An example's document would only be full of errors under another grammar.
    const isLeftBehind =
      files.some(({ name }) => isGrammarName(name)) &&
      this.examples.some((example) => isSameFiles(example.documents, documents));
    const project = withFiles({ grammars, documents }, files);
    const keepsRoot = project.grammars[0]?.name === grammars[0]?.name;
    if (isLeftBehind && !keepsRoot && project.documents === documents) {
      project.documents = [BLANK_DOCUMENT];
    }
    await this.moveOn(checkedProject(project));
  }

  /** False if the project does not fit into an address. */
  private async save(): Promise<boolean> {
    const turn = this.nextTurn();
    try {
      const link = await linkTo(this.workbench.session?.project ?? BLANK, this.examples);
      if (turn === this.turn) history.replaceState(null, "", link);
      return true;
    } catch (error) {
      warn(`The address no longer follows your text: ${messageOf(error)}.`);
      return false;
    }
  }

  private async share(): Promise<void> {
    if (!(await this.save())) return;
    try {
      await navigator.clipboard.writeText(location.href);
      tell("The link is copied. It holds the grammar and the document.");
    } catch {
      tell("Copy the page's address. It holds the grammar and the document.");
    }
  }
}

async function loadExamples(): Promise<Example[]> {
  const response = await fetch("examples.json");
  if (!response.ok) throw new Error(`examples.json gave status ${response.status}`);
  return (await response.json()) as Example[];
}

async function start(): Promise<void> {
  offerThemes(find("#theme"));
  offerDividers();
  find("#help").onclick = () => (find("#keys") as HTMLDialogElement).showModal();
  find("#keys button").onclick = () => (find("#keys") as HTMLDialogElement).close();
  if (location.protocol === "file:") {
    throw new Error("a browser runs it only from a web server. Run `python3 -m http.server` here");
  }
  const workbench = new Workbench();
  await Promise.all([
    compileEngine().then((wasm) => workbench.useEngine(wasm)),
    loadExamples().then((examples) => new Page(workbench, examples).followLink()),
  ]);
}

start().catch((error: unknown) => {
  find("#activity").textContent = "";
  warn(`The playground cannot start: ${messageOf(error)}.`);
});
