// The real disk, through Node.
import * as fs from "node:fs";
import * as path from "node:path";

import { Entry, FileEvent, Files, Kind, MISSING, Status } from "../host";
import { causeOf, codeOf, orElse } from "./errors";

const IS_WINDOWS = process.platform === "win32";
const STAT_OPTIONS = { bigint: true, throwIfNoEntry: false } as const;
/** Past this, events are dropped and left to the server's poll. */
const MOST_UNTAKEN_EVENTS = 1 << 16;

export class Disk implements Files {
  readonly hasDrives = IS_WINDOWS;

  private readonly watchers = new Map<string, fs.FSWatcher>();
  private readonly events: FileEvent[] = [];

  constructor(private readonly onEvent: () => void) {}

  status(file: string): Status {
    const own = orElse(() => fs.lstatSync(file, STAT_OPTIONS), undefined);
    const isLink = own?.isSymbolicLink() ?? false;
    const found = isLink ? orElse(() => fs.statSync(file, STAT_OPTIONS), undefined) : own;
    if (!found) return { ...MISSING, isLink };
    const { size, ino, ctimeNs } = found;
    return { kind: kindOf(found), isLink, size, identity: ino, version: ctimeNs };
  }

  fetch(): boolean {
    return true;
  }

  read(file: string, mostBytes: number): Uint8Array {
    try {
      const descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
      try {
        return readUpTo(descriptor, mostBytes);
      } finally {
        fs.closeSync(descriptor);
      }
    } catch (error) {
      const isMissing = ["ENOENT", "ENOTDIR"].includes(codeOf(error));
      throw new Error(isMissing ? "no such file" : causeOf(error), { cause: error });
    }
  }

  list(folder: string): Entry[] {
    return orElse(() => fs.readdirSync(folder, { withFileTypes: true }), []).map((entry) => {
      const isLink = entry.isSymbolicLink();
      const kind = isLink ? this.status(path.join(folder, entry.name)).kind : kindOf(entry);
      return { name: entry.name, kind, isLink };
    });
  }

  /** The part of it that does not exist stays as it is. */
  realPath(file: string): string {
    try {
      return enginePath(fs.realpathSync.native(file));
    } catch (error) {
      const folder = path.dirname(file);
      if (codeOf(error) !== "ENOENT" || folder === file) return file;
      return enginePath(path.join(this.realPath(folder), path.basename(file)));
    }
  }

  /** Links stay as they are, and with them the case of their own names. */
  spelledPath(file: string): string {
    const real = this.realPath(file);
    if (real.toLowerCase() === file.toLowerCase()) return real;
    const folder = enginePath(path.dirname(file));
    if (folder.length >= file.length) return file;
    const name = real.split("/").at(-1) ?? "";
    const own = path.basename(file);
    const isSame = name.toLowerCase() === own.toLowerCase();
    return enginePath(path.join(this.spelledPath(folder), isSame ? name : own));
  }

  currentFolder(): string {
    const folder = orElse(() => enginePath(process.cwd()), "");
    return IS_WINDOWS ? this.spelledPath(folder) : folder;
  }

  settingsFolder(): string | undefined {
    const { XDG_CONFIG_HOME, APPDATA, HOME } = process.env;
    const usual = IS_WINDOWS ? APPDATA : HOME && `${HOME}/.config`;
    const folder = [XDG_CONFIG_HOME, usual].find((one) => one && path.isAbsolute(one));
    return folder && enginePath(folder);
  }

  watch(folder: string): boolean {
    if (this.watchers.has(folder)) return true;
    const note = (type: fs.WatchEventType, name: string | null) => {
      if (name === null || this.events.length >= MOST_UNTAKEN_EVENTS) return;
      this.events.push({ path: enginePath(path.join(folder, name)), isEntry: type === "rename" });
      this.onEvent();
    };
    const watcher = orElse(() => fs.watch(folder, note), undefined);
    if (!watcher) return false;
    this.watchers.set(folder, watcher);
    watcher.on("error", () => this.unwatch(folder));
    return true;
  }

  unwatch(folder: string): void {
    this.watchers.get(folder)?.close();
    this.watchers.delete(folder);
  }

  takeEvents(): FileEvent[] {
    return this.events.splice(0);
  }
}

/** Spelled as server/system/path.h says: `C:\a` is `c:/a`. */
function enginePath(native: string): string {
  if (!IS_WINDOWS) return native;
  return native.replaceAll("\\", "/").replace(/^([A-Z]:|\/\/[^/]+)/, (root) => root.toLowerCase());
}

function kindOf(found: fs.BigIntStats | fs.Dirent): Kind {
  if (found.isFile()) return Kind.File;
  return found.isDirectory() ? Kind.Folder : Kind.Other;
}

/** The size is only a guess: the file may grow, or report none. */
function readUpTo(descriptor: number, mostBytes: number): Uint8Array {
  let bytes = Buffer.allocUnsafe(Math.min(fs.fstatSync(descriptor).size + 1, mostBytes));
  let size = 0;
  while (size < mostBytes) {
    if (size === bytes.length) bytes = Buffer.concat([bytes], Math.min(2 * size, mostBytes));
    const count = fs.readSync(descriptor, bytes, size, bytes.length - size, null);
    if (count === 0) break;
    size += count;
  }
  return bytes.subarray(0, size);
}
