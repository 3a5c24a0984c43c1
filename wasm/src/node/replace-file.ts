// As server/native/replace_file.cpp: a finished copy is renamed over the file. Where the copy could
// not be all that the file is, the file itself is written, and its old text is put back on failure.
// Node cannot see access lists, so a copy has none.
import * as fs from "node:fs";
import * as path from "node:path";

import { causeOf, codeOf, orElse } from "./errors";

const PERMISSION_BITS = 0o7777;
const WRITE_BITS = 0o222;

export function replaceFile(name: string, text: Uint8Array): void {
  const file = fs.realpathSync.native(name);
  const old = fs.statSync(file);
  if (!old.isFile()) throw new Error("it is not a regular file");
  // A rename would get past both of these.
  if ((old.mode & WRITE_BITS) === 0) throw new Error("it is read-only");
  fs.closeSync(fs.openSync(file, "r+"));
  if (old.nlink > 1 || !swapInCopy(file, old, text)) overwrite(file, text);
}

/** False if no copy can take the file's place. */
function swapInCopy(file: string, old: fs.Stats, text: Uint8Array): boolean {
  const copy = path.join(path.dirname(file), `.inkling-${crypto.randomUUID().slice(0, 8)}`);
  let descriptor: number;
  try {
    descriptor = fs.openSync(copy, "wx", 0o600);
  } catch (error) {
    if (["EACCES", "EPERM", "EROFS"].includes(codeOf(error))) return false;
    throw error;
  }
  try {
    try {
      if (!succeeds(() => takeOnPermissions(descriptor, old))) return false;
      fs.writeFileSync(descriptor, text);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    // A file that is mounted by itself, as in a container, cannot be renamed over.
    return succeeds(() => fs.renameSync(copy, file));
  } finally {
    fs.rmSync(copy, { force: true });
  }
}

function takeOnPermissions(descriptor: number, old: fs.Stats): void {
  const made = fs.fstatSync(descriptor);
  if (made.uid !== old.uid || made.gid !== old.gid) fs.fchownSync(descriptor, old.uid, old.gid);
  fs.fchmodSync(descriptor, old.mode & PERMISSION_BITS);
}

/** What the file grows by goes first, so a full disk shows before any old byte is touched. */
function overwrite(file: string, text: Uint8Array): void {
  const descriptor = fs.openSync(file, "r+");
  try {
    const oldText = fs.readFileSync(descriptor);
    const overwritten = { done: 0 };
    try {
      writeFrom(descriptor, text, { done: oldText.length });
      writeFrom(descriptor, text.subarray(0, oldText.length), overwritten);
      fs.ftruncateSync(descriptor, text.length);
    } catch (error) {
      const isWhole = succeeds(() => {
        writeFrom(descriptor, oldText.subarray(0, overwritten.done), { done: 0 });
        if (fs.fstatSync(descriptor).size > oldText.length) {
          fs.ftruncateSync(descriptor, oldText.length);
        }
      });
      if (isWhole) throw error;
      const message = `${causeOf(error)}. Its old text could not be put back either`;
      throw new Error(message, { cause: error });
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Writes `text` from `done` on, at the same offsets, and leaves `done` where it got to. */
function writeFrom(descriptor: number, text: Uint8Array, place: { done: number }): void {
  while (place.done < text.length) {
    place.done += fs.writeSync(descriptor, text, place.done, undefined, place.done);
  }
  fs.fsyncSync(descriptor);
}

function succeeds(act: () => void): boolean {
  return orElse(() => (act(), true), false);
}
