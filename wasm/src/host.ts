// What the engine needs of the place where it runs. Node has all of it, and a worker has no
// `Terminal`. A method that fails throws an Error, whose message the user sees.

/** As in server/system/file_system.h. */
export enum Kind {
  Missing,
  File,
  Folder,
  Other,
}

export interface Status {
  kind: Kind;
  isLink: boolean;
  size: bigint;
  identity: bigint;
  version: bigint;
}

export interface Entry {
  name: string;
  kind: Kind;
  isLink: boolean;
}

export interface FileEvent {
  path: string;
  isEntry: boolean;
}

export const MISSING: Status = {
  kind: Kind.Missing,
  isLink: false,
  size: 0n,
  identity: 0n,
  version: 0n,
};

/** `FileSystem` and `FolderEvents` of server/system/file_system.h. Only `read` may throw. */
export interface Files {
  readonly hasDrives: boolean;
  status(path: string): Status;
  fetch(path: string): boolean;
  read(path: string, mostBytes: number): Uint8Array;
  list(folder: string): Entry[];
  realPath(path: string): string;
  /** With drives, the path with its letters in the case that the disk has. */
  spelledPath?(path: string): string;
  currentFolder(): string;
  settingsFolder(): string | undefined;
  watch(folder: string): boolean;
  unwatch(folder: string): void;
  takeEvents(): FileEvent[];
}

/** What commands need: server/system/process.h. */
export interface Terminal {
  environmentVariable(name: string): string | undefined;
  isTerminal(stream: number): boolean;
  createFile(path: string, text: Uint8Array): void;
  replaceFile(path: string, text: Uint8Array): void;
  openInput(path: string): number;
  readInput(descriptor: number, mostBytes: number): Uint8Array;
  isRegularInput(descriptor: number): boolean;
  closeInput(descriptor: number): void;
}

/** With none of these, the client is on the standard streams. */
export interface Address {
  port?: number;
  listen?: number;
  pipe?: string;
}

/** In the order of protocol/log.h. */
export const LOG_LEVELS = ["trace", "debug", "info", "warning", "error"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

/** The server's way to its client. */
export interface Client {
  /** `threshold` is an index of `LOG_LEVELS`, or past them. An empty path names no file. */
  openLog(threshold: number, path: string): void;
  log(level: LogLevel, line: string): void;
  /** The command was to serve. `Engine.work` is due once `Engine.run` has returned. */
  connect(address: Address): void;
  /** The next framed bytes, if there are any now. */
  receive(): Uint8Array | undefined;
  hasEnded(): boolean;
  /** The JSON text of one message. */
  send(pieces: Uint8Array[]): void;
  isProcessAlive(id: number): boolean;
}

export interface Host {
  files: Files;
  client: Client;
  terminal?: Terminal;
  /** To standard output (1) or standard error (2). `bytes` is only valid during the call. */
  write(stream: number, bytes: Uint8Array): void;
}
