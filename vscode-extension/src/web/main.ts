// The extension in a browser. Its server is the WebAssembly one, in a Web Worker.
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/browser";

import { messageOf } from "../../../wasm/src/engine";
import {
  FETCH,
  FetchParams,
  FILES,
  FilesParams,
  START,
  STOPPED,
  StoppedParams,
} from "../../../wasm/src/messages";
import { activateWith } from "../extension";
import { Launch, Launcher } from "../launcher";
import { EXPORT, PREFIX, PRODUCT, SCHEMES } from "../settings";
import { Mirror } from "./mirror";
import { Places } from "./places";

export { deactivate } from "../extension";

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = await activateWith(context, new WorkerLauncher(context.extensionUri));
  // A new folder may have a new scheme, and must be copied before the server hears of it.
  context.subscriptions.push(vscode.workspace.onDidChangeWorkspaceFolders(() => server.restart()));
}

/** Keeps the library's errors in the log: `Server` shows ones that say what to do. */
class QuietClient extends lsp.LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

/** Passes LSP on, and keeps the worker's own messages from the client. */
class WorkerReader extends lsp.AbstractMessageReader implements lsp.MessageReader {
  constructor(
    private readonly worker: Worker,
    private readonly mirror: Mirror,
    private readonly onFailure: (reason: string) => void,
  ) {
    super();
  }

  listen(deliver: lsp.DataCallback): lsp.Disposable {
    this.worker.onerror = (event) => this.end(event.message || "its worker did not load");
    this.worker.onmessage = ({ data }: MessageEvent<lsp.NotificationMessage>) => {
      if (data.method === FETCH) this.mirror.fetch((data.params as FetchParams).paths);
      else if (data.method === STOPPED) this.end((data.params as StoppedParams).error);
      else deliver(data);
    };
    return { dispose: () => (this.worker.onmessage = null) };
  }

  private end(reason?: string): void {
    if (reason !== undefined) this.onFailure(reason);
    this.fireClose();
  }
}

class WorkerLauncher implements Launcher {
  private readonly places = new Places();
  /** Why the worker stopped. The client library only says that it did. */
  private failure?: string;

  constructor(private readonly folder: vscode.Uri) {}

  schemes(): string[] {
    const folders = vscode.workspace.workspaceFolders ?? [];
    return [...new Set([...SCHEMES, ...folders.map((folder) => folder.uri.scheme)])];
  }

  uriOf(uri: vscode.Uri): string {
    return this.schemes().includes(uri.scheme) ? this.places.code2Protocol(uri) : uri.toString();
  }

  /** Apart from the workspace's files, whatever their scheme. */
  pathOfOwn(file: string): string {
    return `/~extension/${file}`;
  }

  async launch(options: lsp.LanguageClientOptions, log: vscode.LogOutputChannel): Promise<Launch> {
    this.failure = undefined;
    log.info("Starting inkling.wasm in a Web Worker");
    const read = async (name: string) =>
      new Uint8Array(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(this.folder, name)));
    const [wasm, script] = await Promise.all([
      read("server/lib/inkling.wasm"),
      read("server/lib/worker.js"),
    ]);
    // Unlike its own URI, this can be loaded wherever the extension is installed.
    const scriptUrl = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));

    const files: FilesParams["files"] = {};
    for (const file of EXPORT?.files ?? []) files[this.pathOfOwn(file)] = await read(file);

    // The worker is made last, so that none of its messages come before the client listens.
    const waiting: object[] = [{ method: START, params: { wasm, files } }];
    let worker: Worker | undefined;
    const mirror = new Mirror(this.places, (params) => {
      const message = { method: FILES, params };
      if (worker) worker.postMessage(message);
      else waiting.push(message);
    });
    await mirror.start();

    const connect = () => {
      worker = new Worker(scriptUrl);
      for (const message of waiting.splice(0)) worker.postMessage(message);
      const writer = new lsp.BrowserMessageWriter(worker);
      const reader = new WorkerReader(worker, mirror, (reason) => {
        log.error(`The server stopped: ${(this.failure = reason)}`);
      });
      return Promise.resolve({ reader, writer });
    };
    const uriConverters = this.places;
    return {
      client: new QuietClient(PREFIX, PRODUCT, connect, { ...options, uriConverters }),
      dispose: () => {
        mirror.dispose();
        worker?.terminate();
        URL.revokeObjectURL(scriptUrl);
      },
    };
  }

  explain(error: unknown): string {
    const cause = (this.failure ?? messageOf(error)).replace(/\.$/, "");
    return (
      `${PRODUCT} could not start its server: ${cause}. ` +
      "It needs a browser that has WebAssembly with SIMD and exceptions."
    );
  }
}
