// A project that is open: its files, and the engine that serves them. The editors hold the only
// state that matters, so a new engine can take over at any time.
import { Extension } from "@codemirror/state";
import type * as lsp from "vscode-languageserver-protocol";

import { Engine, EngineListener } from "./engine";
import { FOLDER, OpenFile, Span } from "./file";
import { tell, warn } from "./notice";
import { Project, TextFile } from "./project";
import { CAPABILITIES, News } from "./protocol";
import { Signal } from "./tasks";

export interface Place {
  file: OpenFile;
  span: Span;
}

export class Session implements EngineListener {
  readonly grammars: OpenFile[];
  readonly documents: OpenFile[];
  engine?: Engine;
  capabilities: lsp.ServerCapabilities = {};
  /** How many the engine has shown the user. */
  messageCount = 0;

  readonly edited = new Signal();
  readonly busy = new Signal<boolean>();
  /** Asks the page to bring a file to the front. */
  readonly wanted = new Signal<OpenFile>();

  private wasm?: WebAssembly.Module;
  private hasFailedOnThisText = false;

  constructor(
    project: Project,
    features: (file: OpenFile, text: string) => Extension,
    private readonly support: Record<string, string>,
  ) {
    const open = (file: TextFile) => new OpenFile(this, file, features);
    this.grammars = project.grammars.map(open);
    this.documents = project.documents.map(open);
    for (const file of this.files) {
      file.outdated.listen((transaction) => {
        if (!transaction?.docChanged) return;
        this.hasFailedOnThisText = false;
        if (!this.engine && this.wasm) this.start(this.wasm);
        this.edited.send();
      });
    }
  }

  get files(): OpenFile[] {
    return [...this.grammars, ...this.documents];
  }

  get project(): Project {
    const saved = ({ name, doc }: OpenFile) => ({ name, text: doc.toString() });
    return { grammars: this.grammars.map(saved), documents: this.documents.map(saved) };
  }

  start(wasm: WebAssembly.Module): void {
    this.engine?.stop();
    this.wasm = wasm;
    const texts = Object.fromEntries(this.files.map(({ path, doc }) => [path, doc.toString()]));
    const support = Object.entries(this.support).map(
      ([name, text]) => [pathOf(name), text] as const,
    );
    const engine = new Engine(wasm, { ...Object.fromEntries(support), ...texts }, this);
    this.engine = engine;
    const root = this.grammars[0]?.path;
    const initialized = engine.request("initialize", {
      processId: null,
      capabilities: CAPABILITIES,
      workspaceFolders: [{ uri: `file://${FOLDER}`, name: "playground" }],
      initializationOptions: {
        grammars: [root],
        notifications: { hint: true, languages: true },
      },
    });
    void initialized.then((result) => {
      if (result) this.capabilities = (result as lsp.InitializeResult).capabilities;
    });
    engine.notify("initialized", {});
    for (const file of this.files) {
      const { uri, version, path } = file;
      // No %files line has a say, so any document goes with any grammar.
      const ofGrammar = isAntlr(file) ? "antlr" : "inkling";
      const language = this.documents.includes(file) ? root : ofGrammar;
      engine.notify("inkling/setLanguage", { textDocument: { uri }, language });
      engine.notify("textDocument/didOpen", {
        textDocument: { uri, version, languageId: "", text: texts[path] },
      });
      file.hinted.send(null);
      file.diagnosed.send([]);
      file.outdated.send(undefined);
    }
  }

  close(): void {
    this.engine?.stop();
    this.engine = this.wasm = undefined;
    for (const { view } of this.files) view.destroy();
  }

  /** Those in files that are not open, such as a bundled one, are left out. */
  placesOf(locations: lsp.Location[]): Place[] {
    return locations.flatMap(({ uri, range }) => {
      const file = this.fileAt(uri);
      return file ? [{ file, span: file.spanOf(range) }] : [];
    });
  }

  goTo({ file, span }: Place): void {
    this.wanted.send(file);
    file.select(span);
    file.view.focus();
  }

  /** Grows with every edit to any file. */
  get revision(): number {
    return this.files.reduce((sum, { version }) => sum + version, 0);
  }

  apply({ changes = {} }: lsp.WorkspaceEdit): void {
    const edits = Object.entries(changes).map(([uri, list]) => {
      const file = this.fileAt(uri);
      if (!file) throw new Error("That would change a file that is not open here.");
      return { view: file.view, changes: file.changesOf(list) };
    });
    for (const { view, changes } of edits) view.dispatch({ changes, userEvent: "refactor" });
  }

  hear(news: News): void {
    switch (news.method) {
      case "textDocument/publishDiagnostics":
        this.fileAt(news.params.uri)?.diagnosed.send(news.params.diagnostics);
        break;
      case "inkling/hint":
        this.fileAt(news.params.textDocument.uri)?.hinted.send(news.params.hint);
        break;
      case "inkling/languages":
        for (const { uri, grammar } of news.params.documents) {
          const file = this.fileAt(uri);
          const language = news.params.languages.find((one) => one.grammar === grammar);
          if (file) file.settings = language?.editor ?? {};
        }
        break;
      case "workspace/semanticTokens/refresh":
        for (const file of this.files) file.outdated.send(undefined);
        break;
      case "window/showMessage":
        ++this.messageCount;
        tell(news.params.message.replace(/^Inkling: /, ""));
        break;
    }
  }

  showBusy(isBusy: boolean): void {
    this.busy.send(isBusy);
  }

  mourn(reason: string): void {
    this.engine = undefined;
    const restart = () => this.wasm && this.start(this.wasm);
    if (this.hasFailedOnThisText) {
      const text = `The engine ${reason}, again. It rests until you change something.`;
      warn(text, { label: "Restart", run: restart });
    } else {
      this.hasFailedOnThisText = true;
      warn(`The engine ${reason}, and was restarted. Your text is as it was.`);
      restart();
    }
  }

  private fileAt(uri: string): OpenFile | undefined {
    const decoded = decodeURIComponent(uri);
    return this.files.find(({ path }) => `file://${path}` === decoded);
  }
}

function isAntlr({ name }: OpenFile): boolean {
  return name.endsWith(".g4");
}

/** The name may lead out of the folder. */
function pathOf(name: string): string {
  const relative = name.split("/").map(encodeURIComponent).join("/");
  return decodeURIComponent(new URL(relative, `file://${FOLDER}/`).pathname);
}
