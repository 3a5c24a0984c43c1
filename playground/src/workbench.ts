// The two panes and the three panels, showing one session at a time.
import { find } from "./dom";
import { features } from "./editor/features";
import { OpenFile } from "./file";
import { DiagramPanel } from "./panels/diagram";
import { Pane } from "./panels/pane";
import { FROM_TOKENS, TokensPanel } from "./panels/tokens";
import { FROM_TREE, TreePanel } from "./panels/tree";
import { Project } from "./project";
import { Session } from "./session";
import { oneAtATime, Signal } from "./tasks";

const PARTS = ["grammar", "diagram", "document", "tree", "tokens"];

export class Workbench {
  session?: Session;
  /** Files that every project can read, and none can edit. */
  support: Record<string, string> = {};
  readonly edited = new Signal();

  private wasm?: WebAssembly.Module;
  private readonly grammar = new Pane(find("#grammar-part"));
  private readonly document = new Pane(find("#document-part"));
  private readonly followInTree = this.follower(this.document, new TreePanel());
  private readonly followInTokens = this.follower(this.document, new TokensPanel());
  private readonly followInDiagram = this.follower(this.grammar, new DiagramPanel());

  constructor() {
    this.document.switched.listen(() => this.followCaret());
    this.grammar.switched.listen(this.followInDiagram);
    new ResizeObserver(this.followInDiagram).observe(find("#diagram-part"));
    this.grammar.judged.listen(() => {
      const isBroken = this.grammar.errorCount > 0;
      this.document.setRemark(
        isBroken ? "The grammar has errors, so its changes do not apply yet" : "",
      );
      find("#views [data-view=grammar]").classList.toggle("error", isBroken);
    });
    for (const part of PARTS)
      find(`#views [data-view=${part}]`).onclick = () => this.showPart(part);
    addEventListener("keydown", (event) => {
      if (event.key !== "F6") return;
      event.preventDefault();
      this.focusNextPart(event.shiftKey ? -1 : 1);
    });
  }

  useEngine(wasm: WebAssembly.Module): void {
    this.wasm = wasm;
    find("#activity").textContent = "";
    this.session?.start(wasm);
  }

  open(project: Project): void {
    this.session?.close();
    const session = (this.session = new Session(project, features, this.support));
    session.edited.listen(() => this.edited.send());
    session.busy.listen((isBusy) => (find("#activity").textContent = isBusy ? "Working…" : ""));
    session.wanted.listen((file) => {
      if (this.grammar.bringToFront(file)) this.showPart("grammar");
      else if (this.document.bringToFront(file)) this.showPart("document");
    });
    for (const file of session.grammars) file.outdated.listen(this.followInDiagram);
    for (const file of session.documents) {
      file.outdated.listen((transaction) => {
        // A list stays as it is while the user moves about in it.
        if (!transaction?.isUserEvent(FROM_TREE)) this.followInTree();
        if (!transaction?.isUserEvent(FROM_TOKENS)) this.followInTokens();
      });
    }
    this.grammar.open(session.grammars);
    this.document.open(session.documents);
    if (this.wasm) session.start(this.wasm);
  }

  /** On a narrow screen, only one part is in view. */
  showPart(part: string): void {
    if (find("main").dataset.view === part) return;
    find("main").dataset.view = part;
    for (const other of PARTS)
      find(`#views [data-view=${other}]`).ariaPressed = String(other === part);
    // A list cannot scroll while it is hidden.
    if (matchMedia("(max-width: 800px)").matches) this.followCaret();
  }

  private followCaret(): void {
    this.followInTree();
    this.followInTokens();
  }

  private follower(pane: Pane, panel: { follow(file: OpenFile): Promise<void> }): () => void {
    return oneAtATime(async () => {
      // Colours come first: the panels wait until the editor has been drawn.
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      if (pane.file && this.wasm) await panel.follow(pane.file);
    });
  }

  private focusNextPart(step: number): void {
    const now = PARTS.findIndex((part) => find(`#${part}-part`).contains(document.activeElement));
    const part = PARTS.at(now < 0 ? 0 : (now + step) % PARTS.length) ?? "";
    this.showPart(part);
    if (part === "grammar" || part === "document") this[part].file?.view.focus();
    else find(`#${part}`).focus();
  }
}
