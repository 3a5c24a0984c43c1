// The command line's streams and files. All of it blocks, as the engine expects.
import * as fs from "node:fs";
import * as path from "node:path";
import { isatty } from "node:tty";

import { Terminal } from "../host";
import { causeOf, codeOf, orElse, withPlainErrors } from "./errors";
import { replaceFile } from "./replace-file";

const STANDARD_INPUT = 0;
const STANDARD_ERROR = 2;

let inputBuffer = Buffer.alloc(0);

/** Repeats a read or a write on a descriptor that another process left in non-blocking mode. */
function blocking(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      // That is how Windows ends a pipe.
      if (codeOf(error) === "EOF") return 0;
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** If output cannot be written, the process ends with code 2: quietly when its reader has left. */
export function writeTo(stream: number, text: Uint8Array | string): void {
  const bytes = typeof text === "string" ? Buffer.from(text) : text;
  try {
    for (let done = 0; done < bytes.length;) {
      done += blocking(() => fs.writeSync(stream, bytes, done));
    }
  } catch (error) {
    if (stream === STANDARD_ERROR) return;
    if (codeOf(error) !== "EPIPE") {
      writeTo(STANDARD_ERROR, `inkling: cannot write the output: ${causeOf(error)}\n`);
    }
    process.exit(2);
  }
}

function createFile(file: string, text: Uint8Array): void {
  orElse(() => fs.mkdirSync(path.dirname(file), { recursive: true }), undefined);
  const descriptor = fs.openSync(file, "wx");
  try {
    fs.writeFileSync(descriptor, text);
  } catch (error) {
    fs.unlinkSync(file);
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

export const terminal: Terminal = {
  environmentVariable: (name) => process.env[name],
  isTerminal: isatty,
  createFile: (file, text) => withPlainErrors(() => createFile(file, text)),
  replaceFile: (file, text) => withPlainErrors(() => replaceFile(file, text)),
  openInput: (file) =>
    file === "-" ? STANDARD_INPUT : withPlainErrors(() => fs.openSync(file, "r")),
  readInput(descriptor, mostBytes) {
    if (inputBuffer.length < mostBytes) inputBuffer = Buffer.allocUnsafe(mostBytes);
    const read = () => fs.readSync(descriptor, inputBuffer, 0, mostBytes, null);
    const count = withPlainErrors(() => blocking(read));
    return inputBuffer.subarray(0, count);
  },
  isRegularInput: (descriptor) => orElse(() => fs.fstatSync(descriptor).isFile(), false),
  closeInput(descriptor) {
    if (descriptor !== STANDARD_INPUT) fs.closeSync(descriptor);
  },
};
