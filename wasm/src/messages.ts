// The notifications that the worker adds to LSP. docs/reference/webassembly.md describes them.

/** What is at a path: a file's contents, nothing, or one of the two below. */
export type FileState = string | Uint8Array | null | Unread | Unreadable;

/** A folder, or a file whose contents the worker asks for with `inkling/fetch` if it needs them. */
export interface Unread {
  kind: "file" | "folder";
  /** All of a folder's entries. It loses any others that it had. */
  names?: string[];
}

export interface Unreadable {
  error: string;
}

/** `inkling/files`, to the worker. Paths are absolute, and their folders are implied. */
export interface FilesParams {
  files: Record<string, FileState>;
}

/** `inkling/start`, the first message to the worker. */
export interface StartParams extends Partial<FilesParams> {
  /** inkling.wasm: its URL, its bytes, or the compiled module. */
  wasm: string | BufferSource | WebAssembly.Module;
}

/** `inkling/fetch`, from the worker. Each path must be answered in an `inkling/files`. */
export interface FetchParams {
  paths: string[];
}

/** `inkling/stopped`, the worker's last message. It has no error after `exit`. */
export interface StoppedParams {
  error?: string;
}

export const START = "inkling/start";
export const FILES = "inkling/files";
export const FETCH = "inkling/fetch";
export const STOPPED = "inkling/stopped";
