// bin/inkling.js: the `inkling` program under Node.
import { readFileSync } from "node:fs";
import * as path from "node:path";

import { Engine, messageOf } from "../engine";
import { Turns } from "../turns";
import { Connection } from "./connection";
import { Disk } from "./disk";
import { terminal, writeTo } from "./terminal";

/** How often it looks up while it waits for the client to read. */
const SHORT_WAIT_MS = 5;

let engine: Engine;
/** Set once the conversation is over, and only its last messages are still to be written. */
let exitCode: number | undefined;

function fail(error: unknown): never {
  writeTo(2, `inkling: the WebAssembly engine failed: ${messageOf(error)}\n`);
  process.exit(2);
}

function takeTurn(): number {
  if (exitCode === undefined && connection.isBroken) exitCode = engine.giveUp();
  if (exitCode === undefined && !connection.isCongested) {
    const turn = engine.work();
    if ("waitMs" in turn) return turn.waitMs;
    exitCode = turn.exitCode;
  }
  if (exitCode !== undefined && connection.isFlushed) process.exit(exitCode);
  return SHORT_WAIT_MS;
}

const turns = new Turns(takeTurn, setImmediate);
const connection = new Connection(turns.wake);

async function main(): Promise<void> {
  // The package is laid out as the kit is.
  process.env.INKLING_EXPORT_KIT ||= path.dirname(__dirname);
  const module = new WebAssembly.Module(readFileSync(path.join(__dirname, "../lib/inkling.wasm")));
  const files = new Disk(turns.wake);
  engine = await Engine.start(module, { files, terminal, client: connection, write: writeTo });
  const code = engine.run(process.argv.slice(2));
  if (connection.isServing) turns.wake();
  else process.exit(code);
}

process.on("uncaughtException", fail);
main().catch(fail);
