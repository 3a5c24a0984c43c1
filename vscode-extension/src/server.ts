// Runs the server, starts it again after a crash, and says what to do when it cannot run.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";

import { HintNotification, HintParams, LanguagesNotification, LanguagesParams } from "./protocol";
import { chosenServer, claimableIds, OWN_IDS, SCHEMES, settings } from "./settings";

const CRASHES_TOLERATED = 3;
const CRASH_WINDOW_MS = 3 * 60 * 1000;
/** The id that ANTLR extensions give to .g4 files, whose unsaved text the server reads too. */
const ANTLR_ID = "antlr";

/** Keeps the library's errors in the log: `Server` shows ones that say what to do. */
class QuietClient extends lsp.LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

export class Server {
  readonly log = vscode.window.createOutputChannel("Inkling", { log: true });

  private readonly started = new vscode.EventEmitter<void>();
  private readonly stopped = new vscode.EventEmitter<void>();
  private readonly languages = new vscode.EventEmitter<LanguagesParams>();
  private readonly hints = new vscode.EventEmitter<HintParams>();
  readonly onStart = this.started.event;
  readonly onStop = this.stopped.event;
  readonly onLanguages = this.languages.event;
  readonly onHint = this.hints.event;

  private current?: lsp.LanguageClient;
  private crashTimes: number[] = [];
  private restarts = Promise.resolve();

  constructor(
    private readonly bundledPath: string,
    private readonly middleware: lsp.Middleware,
  ) {}

  /** Undefined while the server is down. */
  get client(): lsp.LanguageClient | undefined {
    return this.current?.isRunning() ? this.current : undefined;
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
    const client = this.client;
    this.current = undefined;
    this.stopped.fire();
    await client?.dispose().catch((error: unknown) => this.log.warn("Unclean stop", error));
  }

  private async start(): Promise<void> {
    const command = chosenServer() ?? this.bundledPath;
    try {
      // The client library would hide why a program does not run.
      const { stdout } = await promisify(execFile)(command, ["--version"], { timeout: 30_000 });
      this.log.info(`Starting ${command}: ${stdout.trim()}`);
      const client = (this.current = this.createClient(command));
      await client.start();
      syncOtherDocuments(client);
      this.started.fire();
    } catch (error) {
      this.log.error(`Could not start ${command}`, error);
      void this.complain(
        `Inkling could not start its server, ${command}: ${cause(error)}. ` +
          "Set inkling.server.path to an inkling program, or clear it and reinstall the extension.",
      );
    }
  }

  private createClient(command: string): lsp.LanguageClient {
    const { hints, grammars, importRoots } = settings();
    const options: lsp.LanguageClientOptions = {
      documentSelector: selectorFor(OWN_IDS),
      outputChannel: this.log,
      middleware: this.middleware,
      initializationOptions: {
        hints,
        grammars,
        importRoots,
        refreshOnChange: true,
        notifications: { hint: true, languages: true },
      },
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: lsp.ErrorAction.Continue, handled: true }),
        closed: () => {
          if (client.isRunning()) setImmediate(() => this.recover());
          return { action: lsp.CloseAction.DoNotRestart, handled: true };
        },
      },
    };
    const client = new QuietClient("inkling", "Inkling", { command, args: ["serve"] }, options);
    client.onNotification(LanguagesNotification, (params) => this.languages.fire(params));
    client.onNotification(HintNotification, (params) => this.hints.fire(params));
    return client;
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
      "Inkling's server keeps crashing, and has been stopped. The log may say why. " +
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
          vscode.commands.executeCommand("workbench.action.openSettings", "inkling.server"),
      },
    ];
    const action = await vscode.window.showErrorMessage(message, ...actions);
    await action?.run();
  }
}

function selectorFor(ids: string[]): lsp.DocumentSelector {
  return ids.flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme })));
}

/**
 * Shows the server the documents that might be Inkling's, so that it can say which are. They get no
 * features meanwhile: an empty answer would displace VS Code's own folding and word suggestions.
 */
function syncOtherDocuments(client: lsp.LanguageClient): void {
  const documentSelector = selectorFor([...claimableIds(), ANTLR_ID]);
  const syncKind: lsp.TextDocumentSyncKind = lsp.TextDocumentSyncKind.Incremental;
  const registration = { id: "unclaimed", registerOptions: { documentSelector, syncKind } };
  client.getFeature(lsp.DidOpenTextDocumentNotification.method).register(registration);
  client.getFeature(lsp.DidChangeTextDocumentNotification.method).register(registration);
  client.getFeature(lsp.DidCloseTextDocumentNotification.method).register(registration);
}

function cause(error: unknown): string {
  const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
  if (code === "ENOENT") return "there is no such file";
  if (code === "EACCES") return "it is not an executable file";
  return (stderr || message).trim().replace(/\n.*/s, "");
}
