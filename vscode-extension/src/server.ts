// Runs the server, starts it again after a crash, and says what to do when it cannot run.
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient";

import { serveFences } from "./fences";
import { Launch, Launcher } from "./launcher";
import { HintNotification, HintParams, LanguagesNotification, LanguagesParams } from "./protocol";
import { claimableIds, EXPORT, fencedIds, OWN_IDS, PREFIX, PRODUCT, settings } from "./settings";

const CRASHES_TOLERATED = 3;
const CRASH_WINDOW_MS = 3 * 60 * 1000;
/** The id that ANTLR extensions give to .g4 files, whose unsaved text the server reads too. */
const ANTLR_ID = "antlr";

export class Server {
  readonly log = vscode.window.createOutputChannel(PRODUCT, { log: true });

  private readonly started = new vscode.EventEmitter<void>();
  private readonly stopped = new vscode.EventEmitter<void>();
  private readonly languages = new vscode.EventEmitter<LanguagesParams>();
  private readonly hints = new vscode.EventEmitter<HintParams>();
  readonly onStart = this.started.event;
  readonly onStop = this.stopped.event;
  readonly onLanguages = this.languages.event;
  readonly onHint = this.hints.event;

  private current?: Launch;
  private crashTimes: number[] = [];
  private restarts = Promise.resolve();

  constructor(
    private readonly launcher: Launcher,
    private readonly middleware: lsp.Middleware,
  ) {}

  /** Undefined while the server is down. */
  get client(): lsp.BaseLanguageClient | undefined {
    return this.current?.client.isRunning() ? this.current.client : undefined;
  }

  /** As the server knows it. */
  uriOf(document: vscode.TextDocument): string {
    return this.launcher.uriOf(document.uri);
  }

  /** Dropped while the server is down: `onStart` is the time to say it again. */
  notify<P>(type: lsp.NotificationType<P>, params: lsp.RequestParam<P>): void {
    this.client?.sendNotification(type, params).catch((error: unknown) => {
      this.log.error(`Could not send ${type.method}`, error);
    });
  }

  restart(): Promise<void> {
    this.restarts = this.restarts.then(async () => {
      await this.stop();
      await this.start();
    });
    return this.restarts;
  }

  async stop(): Promise<void> {
    const { client, current } = this;
    this.current = undefined;
    this.stopped.fire();
    await client?.dispose().catch((error: unknown) => this.log.warn("Unclean stop", error));
    current?.dispose?.();
  }

  private async start(): Promise<void> {
    try {
      const { client } = (this.current = await this.launcher.launch(this.options(), this.log));
      client.onNotification(LanguagesNotification, (params) => this.languages.fire(params));
      client.onNotification(HintNotification, (params) => this.hints.fire(params));
      await client.start();
      if (!EXPORT) syncOtherDocuments(client, this.launcher.schemes());
      const fenced = selectorFor(fencedIds(), this.launcher.schemes());
      if (fenced.length > 0) serveFences(client, fenced);
      this.started.fire();
    } catch (error) {
      this.log.error("Could not start the server", error);
      void this.complain(this.launcher.explain(error));
    }
  }

  private options(): lsp.LanguageClientOptions {
    const { hints, grammars, importRoots, fenceErrors } = settings();
    return {
      documentSelector: selectorFor(OWN_IDS, this.launcher.schemes()),
      outputChannel: this.log,
      middleware: this.middleware,
      initializationOptions: {
        hints,
        grammars: EXPORT ? [this.launcher.pathOfOwn(EXPORT.files[0])] : grammars,
        workspaceGrammars: !EXPORT,
        importRoots,
        fences: fencedIds().length > 0,
        fenceErrors,
        refreshOnChange: true,
        notifications: { hint: true, languages: true },
      },
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: lsp.ErrorAction.Continue, handled: true }),
        closed: () => {
          if (this.client) setTimeout(() => this.recover());
          return { action: lsp.CloseAction.DoNotRestart, handled: true };
        },
      },
    };
  }

  private recover(): void {
    const now = Date.now();
    this.crashTimes = [...this.crashTimes.filter((time) => now - time < CRASH_WINDOW_MS), now];
    if (this.crashTimes.length <= CRASHES_TOLERATED) {
      void this.restart();
      return;
    }
    this.crashTimes = [];
    void this.stop();
    void this.complain(
      `${PRODUCT}'s server keeps crashing, and has been stopped. The log may say why. ` +
        "Close the file or grammar that you last changed, then restart the server.",
    );
  }

  private async complain(message: string): Promise<void> {
    const actions: { title: string; run: () => unknown }[] = [
      { title: "Restart Server", run: () => this.restart() },
      { title: "Show Log", run: () => this.log.show() },
      {
        title: "Open Settings",
        run: () =>
          vscode.commands.executeCommand(
            "workbench.action.openSettings",
            EXPORT ? PREFIX : "inkling.server",
          ),
      },
    ];
    const action = await vscode.window.showErrorMessage(message, ...actions);
    await action?.run();
  }
}

function selectorFor(ids: string[], schemes: string[]): lsp.DocumentSelector {
  return ids.flatMap((language) => schemes.map((scheme) => ({ language, scheme })));
}

/**
 * Shows the server the documents that might be Inkling's, so that it can say which are. They get no
 * features meanwhile: an empty answer would displace VS Code's own folding and word suggestions.
 */
function syncOtherDocuments(client: lsp.BaseLanguageClient, schemes: string[]): void {
  const documentSelector = selectorFor([...claimableIds(), ...fencedIds(), ANTLR_ID], schemes);
  const syncKind: lsp.TextDocumentSyncKind = lsp.TextDocumentSyncKind.Incremental;
  const registration = { id: "unclaimed", registerOptions: { documentSelector, syncKind } };
  client.getFeature(lsp.DidOpenTextDocumentNotification.method).register(registration);
  client.getFeature(lsp.DidChangeTextDocumentNotification.method).register(registration);
  client.getFeature(lsp.DidCloseTextDocumentNotification.method).register(registration);
}
