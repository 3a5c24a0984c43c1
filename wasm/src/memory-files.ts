// The files of a worker: a tree in memory, which its client writes with `inkling/files`.
import { Entry, FileEvent, Files, Kind, MISSING, Status } from "./host";
import { FileState } from "./messages";

interface Node {
  identity: bigint;
  version: bigint;
  /** Only a folder has these. */
  names?: Set<string>;
  /** A file has none until it is fetched. */
  contents?: Uint8Array | Error;
  isAskedFor?: boolean;
}

export class MemoryFiles implements Files {
  readonly hasDrives = false;

  private readonly nodes = new Map<string, Node>([
    ["/", { identity: 0n, version: 0n, names: new Set() }],
  ]);
  private readonly watched = new Set<string>();
  private readonly events: FileEvent[] = [];
  private readonly wanted: string[] = [];
  private lastNumber = 0n;

  set(path: string, state: FileState): void {
    if (!/^(\/(?!\.\.?(\/|$))[^/\0]+)+$/.test(path)) {
      throw new Error(`${JSON.stringify(path)} is not a plain absolute path, such as /a/b.txt`);
    }
    if (state === null) this.remove(path);
    else if (typeof state === "string") this.write(path, new TextEncoder().encode(state));
    else if (state instanceof Uint8Array) this.write(path, state);
    else if ("error" in state) this.write(path, new Error(state.error));
    else this.keepOnly(this.make(path, state.kind === "folder"), path, state.names);
  }

  /** The paths whose contents the server has asked for since the last call. */
  takeWanted(): string[] {
    return this.wanted.splice(0);
  }

  status(path: string): Status {
    const node = this.nodes.get(path);
    if (!node) return MISSING;
    const size = BigInt(node.contents instanceof Uint8Array ? node.contents.length : 0);
    const { identity, version } = node;
    return { kind: node.names ? Kind.Folder : Kind.File, isLink: false, size, identity, version };
  }

  fetch(path: string): boolean {
    const node = this.nodes.get(path);
    if (!node || node.names || node.contents) return true;
    if (!node.isAskedFor) this.wanted.push(path);
    node.isAskedFor = true;
    return false;
  }

  read(path: string, mostBytes: number): Uint8Array {
    // Its arrival is an event, so the server will read it again.
    if (!this.fetch(path)) throw new Error("it is still being fetched");
    const contents = this.nodes.get(path)?.contents ?? new Error("no such file");
    if (contents instanceof Error) throw contents;
    return contents.subarray(0, mostBytes);
  }

  list(folder: string): Entry[] {
    return Array.from(this.nodes.get(folder)?.names ?? [], (name) => ({
      name,
      kind: this.status(pathIn(folder, name)).kind,
      isLink: false,
    }));
  }

  realPath(path: string): string {
    return path;
  }

  currentFolder(): string {
    return "/";
  }

  settingsFolder(): undefined {
    return undefined;
  }

  watch(folder: string): boolean {
    const isFolder = this.nodes.get(folder)?.names !== undefined;
    if (isFolder) this.watched.add(folder);
    return isFolder;
  }

  unwatch(folder: string): void {
    this.watched.delete(folder);
  }

  takeEvents(): FileEvent[] {
    return this.events.splice(0);
  }

  private write(path: string, contents: Uint8Array | Error): void {
    const node = this.make(path, false);
    node.contents = contents;
    this.note(node, path, false);
  }

  /** A node of the right kind is kept as it is. */
  private make(path: string, isFolder: boolean): Node {
    const found = this.nodes.get(path);
    if (found && (found.names !== undefined) === isFolder) return found;
    this.remove(path);
    const [folder, name] = split(path);
    const parent = this.make(folder, true);
    const names = isFolder ? new Set<string>() : undefined;
    const node = { identity: ++this.lastNumber, version: 0n, names };
    this.nodes.set(path, node);
    parent.names?.add(name);
    this.note(parent, path, true);
    return node;
  }

  private keepOnly(folder: Node, path: string, names?: string[]): void {
    if (!names) return;
    const kept = new Set(names);
    for (const name of folder.names ?? []) if (!kept.has(name)) this.remove(pathIn(path, name));
  }

  private remove(path: string): void {
    const node = this.nodes.get(path);
    if (!node) return;
    for (const name of node.names ?? []) this.remove(pathIn(path, name));
    this.nodes.delete(path);
    const [folder, name] = split(path);
    const parent = this.make(folder, true);
    parent.names?.delete(name);
    this.note(parent, path, true);
  }

  private note(changed: Node, path: string, isEntry: boolean): void {
    changed.version = ++this.lastNumber;
    if (this.watched.has(split(path)[0])) this.events.push({ path, isEntry });
  }
}

function split(path: string): [folder: string, name: string] {
  const slash = path.lastIndexOf("/");
  return [path.slice(0, slash) || "/", path.slice(slash + 1)];
}

function pathIn(folder: string, name: string): string {
  return folder === "/" ? `/${name}` : `${folder}/${name}`;
}
