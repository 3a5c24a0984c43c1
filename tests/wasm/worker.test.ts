// lib/worker.js on a thread of Node, which stands in for a page. The tests of the web extension and
// of the playground run it in a real browser.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { TestContext, test } from "node:test";
import { Worker } from "node:worker_threads";

import { FETCH, FetchParams, FILES, FilesParams, START, STOPPED } from "../../wasm/src/messages";
import { becomes, eventually, WASM_PACKAGE } from "../support/project";

const WASM = fs.readFileSync(path.join(WASM_PACKAGE, "lib/inkling.wasm"));
const AS_WEB_WORKER = `
  const { parentPort, workerData } = require("node:worker_threads");
  globalThis.onmessage = null;
  globalThis.postMessage = (message) => parentPort.postMessage(message);
  require(workerData);
  parentPort.on("message", (data) => onmessage({ data }));`;
const MODEL_GRAMMAR = `file: ("import" STRING[import] | "type" NAME[def type] (":" NAME[ref type])?)*`;

interface Message {
  id?: number;
  method?: string;
  params?: unknown;
  result?: unknown;
}

class Page {
  private readonly worker: Worker;
  private readonly received: Message[] = [];
  private lastId = 0;

  constructor(context: TestContext) {
    const workerData = path.join(WASM_PACKAGE, "lib/worker.js");
    this.worker = new Worker(AS_WEB_WORKER, { eval: true, workerData });
    this.worker.on("message", (message: Message) => this.received.push(message));
    context.after(() => this.worker.terminate());
  }

  static async start(context: TestContext, files: FilesParams["files"]): Promise<Page> {
    const page = new Page(context);
    page.notify(START, { wasm: WASM, files });
    const workspaceFolders = [{ uri: "file:///w", name: "w" }];
    await page.ask("initialize", { processId: null, capabilities: {}, workspaceFolders });
    page.notify("initialized", {});
    return page;
  }

  notify(method: string, params?: unknown): void {
    this.worker.postMessage({ jsonrpc: "2.0", method, params });
  }

  ask(method: string, params?: unknown): Promise<unknown> {
    const id = ++this.lastId;
    this.worker.postMessage({ jsonrpc: "2.0", id, method, params });
    return eventually(() => {
      const reply = this.received.find((message) => message.id === id && !message.method);
      assert.ok(reply, `no reply to ${method}`);
      return reply.result;
    });
  }

  open(uri: string, text: string): void {
    this.notify("textDocument/didOpen", {
      textDocument: { uri, languageId: "", version: 1, text },
    });
  }

  told<Params>(method: string): Params[] {
    return this.received.filter((one) => one.method === method).map((one) => one.params as Params);
  }

  /** The messages of each report on a document, in turn. */
  reports(uri: string): string[][] {
    type Report = { uri: string; diagnostics: { message: string }[] };
    return this.told<Report>("textDocument/publishDiagnostics")
      .filter((report) => report.uri === uri)
      .map((report) => report.diagnostics.map((diagnostic) => diagnostic.message));
  }
}

test("a grammar in memory is found, and followed as it changes and goes", async (context) => {
  const page = await Page.start(context, { "/w/dé ep/t.inkling": '%specials "thé"\n' });
  const textDocument = { uri: "file:///w/a.t" };
  page.open(textDocument.uri, "thé vert");
  const kind = async () => {
    const position = { line: 0, character: 1 };
    const token = await page.ask("inkling/inspect", { textDocument, position });
    return (token as { class: string } | null)?.class;
  };
  await becomes(kind, "keyword");
  page.notify(FILES, { files: { "/w/dé ep/t.inkling": '%specials "thé" @type\n' } });
  await becomes(kind, "type");
  page.notify(FILES, { files: { "/w/dé ep": null } });
  await becomes(kind, undefined);
  page.notify(FILES, { files: { "/w/t.inkling": '%specials "thé"\n' } });
  await becomes(kind, "keyword");
  page.notify(FILES, { files: { "/w": { kind: "folder", names: ["a.t"] } } });
  await becomes(kind, undefined);
});

test("only the files that matter are fetched, and answers wait for them", async (context) => {
  const unread = { kind: "file" } as const;
  const page = await Page.start(context, {
    "/w/model.inkling": MODEL_GRAMMAR,
    "/w/base.model": unread,
    "/w/other.model": unread,
    "/w/photo.png": unread,
  });
  const uri = "file:///w/open.model";
  page.open(uri, 'import "base.model"\ntype Open : Base\n');
  const symbols = page.ask("workspace/symbol", { query: "" });
  const fetched = () => page.told<FetchParams>(FETCH).flatMap((params) => params.paths);
  await becomes(() => fetched().sort(), ["/w/base.model", "/w/other.model"]);
  page.notify(FILES, { files: { "/w/base.model": "type Base\n" } });
  await page.ask("inkling/unknown");
  page.notify(FILES, { files: { "/w/other.model": 'import "base.model"\ntype Other : Base\n' } });

  const found = ((await symbols) as { name: string }[]).map((symbol) => symbol.name).sort();
  assert.deepEqual(found, ["Base", "Open", "Other"]);
  assert.deepEqual(page.reports(uri).flat(), []);
  assert.deepEqual(page.told("window/showMessage"), []);
});

test("a grammar that is nested to the limit, or far past it, fits the stack", async (context) => {
  const page = await Page.start(context, {});
  const nested = (depth: number) => `a: ${"(".repeat(depth)}NAME${")".repeat(depth)}`;
  page.open("file:///w/fits.inkling", nested(250));
  page.open("file:///w/past.inkling", nested(200_000));
  await eventually(() => assert.match(page.reports("file:///w/past.inkling").join(), /256/));
  assert.deepEqual(page.reports("file:///w/fits.inkling").flat(), []);
  assert.deepEqual(page.told(STOPPED), []);
});

test("a bad path is refused, and the server goes on", async (context) => {
  const page = await Page.start(context, { "w/a": "", "/w/../a": "", "/": null });
  const lines = page.told<{ message: string }>("window/logMessage").map((line) => line.message);
  assert.equal(lines.filter((line) => line.includes("not a plain absolute path")).length, 3);
});

test("the worker says why it has stopped", async (context) => {
  const clean = await Page.start(context, {});
  await clean.ask("shutdown");
  clean.notify("exit");
  await becomes(() => clean.told(STOPPED), [{}]);

  for (const [method, params, reason] of [
    ["initialized", {}, /the first message must be inkling\/start/],
    [START, { wasm: WASM.subarray(0, 1000) }, /WebAssembly/],
  ] as const) {
    const page = new Page(context);
    page.notify(method, params);
    await eventually(() => assert.match(JSON.stringify(page.told(STOPPED)), reason));
  }
});
