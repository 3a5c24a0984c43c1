// The server reads files without waiting, and VS Code's file system cannot be read so. This copies
// the workspace into the worker: every name and every grammar before the server starts, and any
// other file's contents when the server asks for them. It then keeps the copy current.
import * as vscode from "vscode";

import { messageOf } from "../../../wasm/src/engine";
import { FilesParams } from "../../../wasm/src/messages";
import { Places } from "./places";

type States = FilesParams["files"];

/** What the server reads without asking first. */
const READ_AT_ONCE = /\.(inkling|g4)$|\/\.gitignore$/i;
const SKIPPED = /\/(\.git|node_modules)\//;
/** The server parses no larger file. */
const MOST_BYTES = 16 << 20;
const REQUESTS_AT_ONCE = 16;

export class Mirror {
  /** The paths whose contents the worker has asked for. */
  private readonly wanted = new Set<string>();
  private readonly subscriptions: vscode.Disposable[] = [];
  /** One at a time, so that an old state never overwrites a newer one. */
  private updates = Promise.resolve();
  private readonly changed = new Map<string, { uri: vscode.Uri; root: string; isNew: boolean }>();

  constructor(
    private readonly places: Places,
    private readonly send: (params: FilesParams) => void,
  ) {}

  /** Settles once the worker has the first copy. */
  start(): Promise<void> {
    for (const folder of vscode.workspace.workspaceFolders ?? []) {
      const root = this.places.pathOf(folder.uri);
      const note = (isNew: boolean) => (uri: vscode.Uri) => this.note(uri, root, isNew);
      const pattern = new vscode.RelativePattern(folder, "**");
      const watcher = vscode.workspace.createFileSystemWatcher(pattern);
      this.subscriptions.push(
        watcher,
        watcher.onDidCreate(note(true)),
        watcher.onDidChange(note(false)),
        watcher.onDidDelete(note(true)),
      );
      this.note(folder.uri, root, true);
    }
    return this.updates;
  }

  fetch(paths: string[]): void {
    for (const path of paths) this.wanted.add(path);
    this.update((states) =>
      inBatches(paths, async (path) => {
        states[path] = await contentsOf(this.places.uriAt(path));
      }),
    );
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  /** Changes that come together are sent together, so the server never sees half of a move. */
  private note(uri: vscode.Uri, root: string, isNew: boolean): void {
    const path = this.places.pathOf(uri);
    if (isSkipped(path, root)) return;
    const isFirst = this.changed.size === 0;
    this.changed.set(path, { uri, root, isNew: isNew || (this.changed.get(path)?.isNew ?? false) });
    if (!isFirst) return;
    this.update((states) => {
      const changes = [...this.changed.values()];
      this.changed.clear();
      return inBatches(changes, async ({ uri, root, isNew }) => {
        const type = (await vscode.workspace.fs.stat(uri).then(null, () => undefined))?.type;
        if (type === undefined) states[this.places.pathOf(uri)] = null;
        // A folder's own change says nothing that its entries' events do not.
        else if (isNew || type !== vscode.FileType.Directory)
          await this.copy(uri, type, root, states);
      });
    });
  }

  private update(gather: (states: States) => Promise<void>): void {
    this.updates = this.updates.then(async () => {
      const files: States = {};
      await gather(files);
      // The worker always has its root.
      delete files["/"];
      this.send({ files });
    });
  }

  /** Level by level. Links to folders are not followed. */
  private async copy(top: vscode.Uri, type: vscode.FileType, root: string, states: States) {
    let level: [vscode.Uri, vscode.FileType][] = [[top, type]];
    while (level.length > 0) {
      const next: typeof level = [];
      await inBatches(level, async ([uri, type]) => {
        const path = this.places.pathOf(uri);
        if (type & vscode.FileType.File) {
          const isRead = READ_AT_ONCE.test(path) || this.wanted.has(path);
          states[path] = isRead ? await contentsOf(uri) : { kind: "file" };
        } else if (type === vscode.FileType.Directory || path === root) {
          states[path] = { kind: "folder" };
          if (isSkipped(`${path}/`, root)) return;
          const entries = await vscode.workspace.fs.readDirectory(uri).then(null, () => []);
          states[path] = { kind: "folder", names: entries.map(([name]) => name) };
          for (const [name, type] of entries) next.push([vscode.Uri.joinPath(uri, name), type]);
        }
      });
      level = next;
    }
  }
}

function isSkipped(path: string, root: string): boolean {
  return SKIPPED.test(root === "/" ? path : path.slice(root.length));
}

async function contentsOf(uri: vscode.Uri): Promise<States[string]> {
  try {
    const { size } = await vscode.workspace.fs.stat(uri);
    if (size > MOST_BYTES)
      return { error: `it is larger than the limit of ${MOST_BYTES >> 20} MiB` };
    // A copy: it may be a view of a larger buffer, all of which a message would carry.
    return new Uint8Array(await vscode.workspace.fs.readFile(uri));
  } catch (error) {
    const isMissing = error instanceof vscode.FileSystemError && error.code === "FileNotFound";
    return isMissing ? null : { error: messageOf(error) };
  }
}

async function inBatches<T>(items: T[], visit: (item: T) => Promise<void>): Promise<void> {
  for (let at = 0; at < items.length; at += REQUESTS_AT_ONCE) {
    await Promise.all(items.slice(at, at + REQUESTS_AT_ONCE).map(visit));
  }
}
