// The server's client under Node: on the standard streams, a port or a local socket. The limits are
// those of server/native/connection.h.
import * as fs from "node:fs";
import * as net from "node:net";
import { Readable, Writable } from "node:stream";

import { headerFor } from "../engine";
import { Address, Client, LOG_LEVELS, LogLevel } from "../host";
import { causeOf, codeOf, orElse } from "./errors";
import { writeTo } from "./terminal";

const LOOPBACK = "127.0.0.1";
const MOST_UNSENT_BYTES = 64 << 20;
/** The most that one write moves. A slow client thus shows progress within a long reply. */
const TRANSFER_BYTES = 64 << 10;
/** How long a client may read nothing from a full outbox before it counts as gone. */
const STALL_MS = 30_000;
/** The same for what is left to send at the end. */
const STALL_AT_END_MS = 2000;

export class Connection implements Client {
  isServing = false;

  private input?: Readable;
  private output?: Writable;
  private hasInputEnded = false;
  private hasOutputEnded = false;
  private readonly outbox: Uint8Array[] = [];
  private unsentBytes = 0;
  private isWriting = false;
  private lastProgress = 0;
  private logFile?: number;
  private logThreshold = 0;

  /** `wake` is called whenever the server may have something new to do. */
  constructor(private readonly wake: () => void) {}

  /** The server should wait. */
  get isCongested(): boolean {
    return this.unsentBytes > MOST_UNSENT_BYTES;
  }

  /** The client closed its side, or has stopped reading. */
  get isBroken(): boolean {
    const patience = this.hasInputEnded ? STALL_AT_END_MS : STALL_MS;
    return this.hasOutputEnded || (this.isCongested && this.hasStalledFor(patience));
  }

  /** All is written, or the client has stopped reading. */
  get isFlushed(): boolean {
    return this.unsentBytes === 0 || this.hasOutputEnded || this.hasStalledFor(STALL_AT_END_MS);
  }

  openLog(threshold: number, path: string): void {
    this.logThreshold = threshold;
    try {
      if (path !== "") this.logFile = fs.openSync(path, "a");
    } catch (error) {
      throw new Error(`cannot write the log ${path}: ${causeOf(error)}`, { cause: error });
    }
  }

  log(level: LogLevel, line: string): void {
    if (LOG_LEVELS.indexOf(level) < this.logThreshold) return;
    const now = new Date();
    const fraction = String(now.getMilliseconds()).padStart(3, "0");
    const text = `${now.toTimeString().slice(0, 8)}.${fraction} ${level}: ${line}\n`;
    orElse(() => fs.writeSync(this.logFile ?? 2, text), 0);
  }

  connect({ port, pipe, listen }: Address): void {
    this.isServing = true;
    if (port !== undefined) this.dial({ host: LOOPBACK, port }, `${LOOPBACK}:${port}`);
    else if (pipe !== undefined) this.dial({ path: pipe }, pipe);
    else if (listen !== undefined) this.accept(listen);
    else this.use(process.stdin, process.stdout);
  }

  receive(): Uint8Array | undefined {
    return (this.input?.read() as Buffer | null) ?? undefined;
  }

  hasEnded(): boolean {
    return this.hasInputEnded;
  }

  send(pieces: Uint8Array[]): void {
    if (this.hasOutputEnded) return;
    if (this.unsentBytes === 0) this.lastProgress = performance.now();
    const size = pieces.reduce((sum, piece) => sum + piece.length, 0);
    const framed = [headerFor(size), ...pieces];
    for (const piece of size < TRANSFER_BYTES ? [Buffer.concat(framed)] : framed) {
      for (let at = 0; at < piece.length; at += TRANSFER_BYTES) {
        this.outbox.push(piece.subarray(at, at + TRANSFER_BYTES));
      }
      this.unsentBytes += piece.length;
    }
    this.writeNext();
  }

  isProcessAlive(id: number): boolean {
    try {
      return process.kill(id, 0);
    } catch (error) {
      return codeOf(error) !== "ESRCH";
    }
  }

  private dial(target: net.NetConnectOpts, name: string): void {
    const socket = net.connect({ ...target, allowHalfOpen: true });
    const refuse = (error: Error) => giveUp(`connect to ${name}`, error);
    socket.once("error", refuse).once("connect", () => {
      socket.off("error", refuse);
      this.use(socket.setNoDelay(), socket);
    });
  }

  private accept(port: number): void {
    const listener = net.createServer({ allowHalfOpen: true, noDelay: true });
    listener.once("error", (error) => giveUp(`listen on ${LOOPBACK}:${port}`, error));
    listener.once("connection", (socket) => {
      listener.close();
      this.use(socket, socket);
    });
    listener.listen(port, LOOPBACK, () => {
      this.log("info", `listening on ${LOOPBACK}:${(listener.address() as net.AddressInfo).port}`);
    });
  }

  private use(input: Readable, output: Writable): void {
    this.input = input.on("readable", this.wake);
    this.output = output;
    for (const event of ["end", "error"]) {
      input.on(event, () => {
        this.hasInputEnded = true;
        this.wake();
      });
    }
    output.on("error", () => {
      this.hasOutputEnded = true;
      this.wake();
    });
  }

  private writeNext(): void {
    if (this.isWriting || !this.output) return;
    const piece = this.outbox.shift();
    if (!piece) return;
    this.isWriting = true;
    this.output.write(piece, (error) => {
      if (error) return;
      this.isWriting = false;
      this.unsentBytes -= piece.length;
      this.lastProgress = performance.now();
      this.writeNext();
    });
  }

  private hasStalledFor(milliseconds: number): boolean {
    return performance.now() - this.lastProgress > milliseconds;
  }
}

function giveUp(action: string, error: Error): never {
  writeTo(2, `inkling: error: cannot ${action}: ${causeOf(error)}\n`);
  process.exit(2);
}
