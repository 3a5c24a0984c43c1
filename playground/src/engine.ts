// One run of the language server, in a worker. The page never waits for it, and ends it if it hangs.
import { News } from "./protocol";

/** Counted in timer ticks, so that time asleep or in a hidden tab is not held against the engine. */
const TICK_MS = 500;
const PATIENCE_TICKS = 30;

export interface EngineListener {
  hear(news: News): void;
  showBusy(isBusy: boolean): void;
  /** Called at most once, when the worker is gone. The reason completes "The engine …". */
  mourn(reason: string): void;
}

interface Reply {
  id: number;
  result?: unknown;
  error?: { message: string };
}

export async function compileEngine(): Promise<WebAssembly.Module> {
  const response = await fetch("inkling.wasm");
  if (!response.ok) throw new Error(`inkling.wasm gave status ${response.status}`);
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

export class Engine {
  private readonly worker = new Worker("worker.js");
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private readonly watchdog = setInterval(() => this.checkPulse(), TICK_MS);
  private nextId = 0;
  private silentTicks = 0;
  /** The requests up to this id were made before the last tick. */
  private lastIdAtTick = 0;
  private isBusy = false;

  constructor(
    wasm: WebAssembly.Module,
    files: Record<string, string>,
    private readonly listener: EngineListener,
  ) {
    this.worker.onmessage = ({ data }: MessageEvent<Reply | News>) => this.receive(data);
    this.worker.onerror = (event) => this.fail(`crashed (${event.message || "it did not load"})`);
    this.notify("inkling/start", { wasm, files });
  }

  notify(method: string, params: object): void {
    this.worker.postMessage({ jsonrpc: "2.0", method, params });
  }

  /** The result is null if the engine stops first. */
  async request(method: string, params: object): Promise<unknown> {
    const id = ++this.nextId;
    this.worker.postMessage({ jsonrpc: "2.0", id, method, params });
    const { result, error } = await new Promise<Reply>((resolve) => this.waiting.set(id, resolve));
    if (error) throw new Error(error.message);
    return result ?? null;
  }

  stop(): void {
    clearInterval(this.watchdog);
    this.worker.onmessage = this.worker.onerror = null;
    this.worker.terminate();
    this.listener.showBusy(false);
    for (const [id, resolve] of this.waiting) resolve({ id });
    this.waiting.clear();
  }

  private receive(message: Reply | News): void {
    this.silentTicks = 0;
    if (!("method" in message)) {
      this.waiting.get(message.id)?.(message);
      this.waiting.delete(message.id);
    } else if (message.method === "inkling/stopped") {
      this.fail(`crashed (${message.params.error ?? "it exited"})`);
    } else {
      if ("id" in message)
        this.worker.postMessage({ jsonrpc: "2.0", id: message.id, result: null });
      this.listener.hear(message);
    }
  }

  private checkPulse(): void {
    // A server that is alive refuses an unknown request at once.
    if (++this.silentTicks === 1) this.request("$/ping", {}).catch(() => undefined);
    // It may answer each ping, and still take long over a text.
    const [oldest = Infinity] = this.waiting.keys();
    const isBusy = oldest <= this.lastIdAtTick;
    if (isBusy !== this.isBusy) this.listener.showBusy((this.isBusy = isBusy));
    this.lastIdAtTick = this.nextId;
    if (this.silentTicks > PATIENCE_TICKS) {
      this.fail(`gave no answer for ${(PATIENCE_TICKS * TICK_MS) / 1000} seconds`);
    }
  }

  private fail(reason: string): void {
    this.stop();
    this.listener.mourn(reason);
  }
}
