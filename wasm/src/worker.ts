// The server in a Web Worker. Each message is one JSON-RPC object: LSP, and those of messages.ts.
import { Engine, headerFor, messageOf } from "./engine";
import { Client, LogLevel } from "./host";
import { MemoryFiles } from "./memory-files";
import { FETCH, FILES, FilesParams, START, StartParams, STOPPED } from "./messages";
import { Turns } from "./turns";

/** LSP's `MessageType`. */
const MESSAGE_TYPES = { error: 1, warning: 2, info: 3, debug: 4, trace: 4 };

const files = new MemoryFiles();
const inbox: Uint8Array[] = [];
let engine: Engine | undefined;
let phase: "new" | "started" | "stopped" = "new";

function notify(method: string, params: object): void {
  postMessage({ jsonrpc: "2.0", method, params });
}

function log(level: LogLevel, message: string): void {
  notify("window/logMessage", { type: MESSAGE_TYPES[level], message });
}

function stop(error?: unknown): void {
  phase = "stopped";
  engine = undefined;
  notify(STOPPED, error === undefined ? {} : { error: messageOf(error) });
}

const client: Client = {
  openLog: () => undefined,
  log,
  connect: () => undefined,
  receive: () => inbox.shift(),
  hasEnded: () => false,
  send(pieces) {
    const decoder = new TextDecoder();
    const text = pieces.map((piece) => decoder.decode(piece, { stream: true })).join("");
    postMessage(JSON.parse(text));
  },
  isProcessAlive: () => true,
};

function takeTurn(): number | undefined {
  if (!engine) return undefined;
  try {
    const turn = engine.work();
    const paths = files.takeWanted();
    if (paths.length > 0) notify(FETCH, { paths });
    if ("waitMs" in turn) return turn.waitMs;
    stop();
  } catch (error) {
    stop(error);
  }
  return undefined;
}

const channel = new MessageChannel();
const turns = new Turns(takeTurn, (callback) => {
  channel.port1.onmessage = callback;
  channel.port2.postMessage(null);
});

async function compile(wasm: StartParams["wasm"]): Promise<WebAssembly.Module> {
  if (wasm instanceof WebAssembly.Module) return wasm;
  if (typeof wasm !== "string") return WebAssembly.compile(wasm);
  const response = await fetch(wasm);
  if (!response.ok) throw new Error(`cannot load ${wasm}: status ${response.status}`);
  // Compiling during the download needs the right type, which not every web server gives.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

async function start(params: StartParams): Promise<void> {
  phase = "started";
  writeFiles({ files: params.files ?? {} });
  const write = (_stream: number, bytes: Uint8Array) =>
    log("error", new TextDecoder().decode(bytes));
  engine = await Engine.start(await compile(params.wasm), { files, client, write });
  if (engine.run(["serve"]) !== 0) throw new Error("the server did not start");
  turns.wake();
}

function writeFiles(params: FilesParams): void {
  for (const [path, state] of Object.entries(params.files)) {
    try {
      files.set(path, state);
    } catch (error) {
      log("error", `a file was refused: ${messageOf(error)}`);
    }
  }
}

function receive(message: { method?: string; params?: unknown } | null): void {
  if (phase === "new") {
    if (message?.method !== START) throw new Error(`the first message must be ${START}`);
    start(message.params as StartParams).catch(stop);
  } else if (message?.method === FILES) {
    writeFiles(message.params as FilesParams);
  } else {
    const body = new TextEncoder().encode(JSON.stringify(message));
    inbox.push(headerFor(body.length), body);
  }
  turns.wake();
}

onmessage = (event: MessageEvent<object | null>) => {
  try {
    if (phase !== "stopped") receive(event.data);
  } catch (error) {
    stop(error);
  }
};
