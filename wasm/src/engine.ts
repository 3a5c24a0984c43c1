// Joins inkling.wasm to a `Host`. server/wasm/host.h is the other side of these imports.
import { Host, LOG_LEVELS, Terminal } from "./host";

interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  run_command(): number;
  work(): number;
  give_up(): number;
}

export type Turn = { waitMs: number } | { exitCode: number };

const NOTHING = new Uint8Array();
const WASI_NOT_SUPPORTED = 52;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** If a method throws, the engine has trapped and is of no more use. */
export class Engine {
  private exports!: Exports;
  private words: string[] = [];
  private answer: Uint8Array = NOTHING;
  private pieces: Uint8Array[] = [];

  private constructor(private readonly host: Host) {}

  static async start(module: WebAssembly.Module, host: Host): Promise<Engine> {
    const engine = new Engine(host);
    const instance = await WebAssembly.instantiate(module, {
      host: {
        copy_answer: (to: number) => engine.bytes(to, engine.answer.length).set(engine.answer),
        ...engine.fileImports(),
        ...engine.commandImports(),
        ...engine.serverImports(),
      },
      wasi_snapshot_preview1: engine.libraryImports(),
      env: { emscripten_notify_memory_growth: () => undefined },
    });
    engine.exports = instance.exports as unknown as Exports;
    engine.exports._initialize();
    return engine;
  }

  /** Runs `inkling WORD...`, and returns the exit code. */
  run(words: string[]): number {
    this.words = words;
    return this.exports.run_command();
  }

  /** One short turn of the server. Input and file events make the next one due at once. */
  work(): Turn {
    const result = this.exports.work();
    return result >= 0 ? { waitMs: result } : { exitCode: ~result };
  }

  /** For when the client has stopped reading. Returns the exit code. */
  giveUp(): number {
    return this.exports.give_up();
  }

  private fileImports() {
    const { files } = this.host;
    return {
      file_status: (at: number, size: number) =>
        this.reply(() => {
          const found = files.status(this.text(at, size));
          const fields = [found.kind, found.isLink, found.size, found.identity, found.version];
          return new Uint8Array(BigUint64Array.from(fields, BigInt).buffer);
        }),
      fetch_file: (at: number, size: number) => files.fetch(this.text(at, size)),
      read_file: (at: number, size: number, mostBytes: number) =>
        this.reply(() => files.read(this.text(at, size), mostBytes >>> 0)),
      list_folder: (at: number, size: number) =>
        this.replyList(
          files.list(this.text(at, size)).map((one) => `${one.kind}${+one.isLink}${one.name}`),
        ),
      real_path: (at: number, size: number) =>
        this.reply(() => files.realPath(this.text(at, size))),
      current_folder: () => this.reply(() => files.currentFolder()),
      settings_folder: () => this.reply(() => files.settingsFolder()),
      has_drives: () => files.hasDrives,
      spelled_path: (at: number, size: number) =>
        this.reply(() => files.spelledPath?.(this.text(at, size))),
      watch_folder: (at: number, size: number) => files.watch(this.text(at, size)),
      unwatch_folder: (at: number, size: number) => files.unwatch(this.text(at, size)),
      take_file_events: () =>
        this.replyList(files.takeEvents().map((event) => `${+event.isEntry}${event.path}`)),
    };
  }

  private commandImports() {
    const terminal = (): Terminal => {
      if (!this.host.terminal) throw new Error("there is no command line here");
      return this.host.terminal;
    };
    const writing =
      (method: "createFile" | "replaceFile") =>
      (at: number, size: number, textAt: number, textSize: number) =>
        this.attempt(() => terminal()[method](this.text(at, size), this.bytes(textAt, textSize)));
    return {
      command_arguments: () => this.replyList(this.words),
      environment_variable: (at: number, size: number) =>
        this.reply(() => this.host.terminal?.environmentVariable(this.text(at, size))),
      is_terminal: (stream: number) => this.host.terminal?.isTerminal(stream) ?? false,
      write_stream: (stream: number, at: number, size: number) =>
        this.host.write(stream, this.bytes(at, size)),
      create_file: writing("createFile"),
      replace_file: writing("replaceFile"),
      open_input: (at: number, size: number) =>
        this.reply(() => String(terminal().openInput(this.text(at, size)))),
      read_input: (descriptor: number, mostBytes: number) =>
        this.reply(() => terminal().readInput(descriptor, mostBytes)),
      is_regular_input: (descriptor: number) => terminal().isRegularInput(descriptor),
      close_input: (descriptor: number) => terminal().closeInput(descriptor),
    };
  }

  private serverImports() {
    const { client } = this.host;
    const given = (port: number) => (port < 0 ? undefined : port);
    return {
      open_log: (threshold: number, at: number, size: number) =>
        this.attempt(() => client.openLog(threshold, this.text(at, size))),
      write_log: (level: number, at: number, size: number) =>
        client.log(LOG_LEVELS[level] ?? "error", this.text(at, size)),
      start_serving: (port: number, listen: number, at: number, size: number) =>
        this.attempt(() => {
          const pipe = size === 0 ? undefined : this.text(at, size);
          client.connect({ port: given(port), listen: given(listen), pipe });
        }),
      receive_bytes: () => this.reply(() => client.receive()),
      has_input_ended: () => client.hasEnded(),
      send_piece: (at: number, size: number) => this.pieces.push(this.bytes(at, size).slice()),
      end_message: () => client.send(this.pieces.splice(0)),
      is_process_alive: (id: number) => client.isProcessAlive(id),
    };
  }

  /** The little that the C++ library asks of WASI: the time, and output for `--help`. */
  private libraryImports() {
    const view = () => new DataView(this.exports.memory.buffer);
    return {
      clock_time_get: (_clock: number, _precision: bigint, to: number) => {
        view().setBigUint64(to, BigInt(Math.round(performance.now() * 1e6)), true);
        return 0;
      },
      fd_write: (stream: number, pieces: number, count: number, writtenAt: number) => {
        let written = 0;
        for (let at = pieces; at < pieces + 8 * count; at += 8) {
          const piece = this.bytes(view().getUint32(at, true), view().getUint32(at + 4, true));
          this.host.write(stream, piece);
          written += piece.length;
        }
        view().setUint32(writtenAt, written, true);
        return 0;
      },
      environ_sizes_get: (countAt: number, sizeAt: number) => {
        for (const at of [countAt, sizeAt]) view().setUint32(at, 0, true);
        return 0;
      },
      environ_get: () => 0,
      fd_read: () => WASI_NOT_SUPPORTED,
      fd_seek: () => WASI_NOT_SUPPORTED,
      fd_close: () => WASI_NOT_SUPPORTED,
      proc_exit: (code: number) => {
        throw new Error(`it ended with code ${code}`);
      },
    };
  }

  /** Valid until the memory grows. */
  private bytes(at: number, size: number): Uint8Array {
    return new Uint8Array(this.exports.memory.buffer, at, size);
  }

  private text(at: number, size: number): string {
    return decoder.decode(this.bytes(at, size));
  }

  /** Keeps a result or an error for `copy_answer`, and returns what host.h calls an `Answer`. */
  private reply(compute: () => Uint8Array | string | undefined): number {
    try {
      const result = compute() ?? NOTHING;
      this.answer = typeof result === "string" ? encoder.encode(result) : result;
      return this.answer.length;
    } catch (error) {
      this.answer = encoder.encode(messageOf(error));
      return ~this.answer.length;
    }
  }

  private replyList(items: string[]): number {
    return this.reply(() => (items.length === 0 ? NOTHING : `${items.join("\0")}\0`));
  }

  private attempt(act: () => void): number {
    return this.reply(() => (act(), NOTHING));
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The header that LSP puts before a message of this many bytes. */
export function headerFor(size: number): Uint8Array {
  return encoder.encode(`Content-Length: ${size}\r\n\r\n`);
}
