// The extension under Node: on the desktop, or on a remote machine. Its server is a program.
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { access } from "node:fs/promises";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";

import { activateWith } from "../extension";
import { Launch, Launcher } from "../launcher";
import { EXPORT, PREFIX, PRODUCT, SCHEMES, settings } from "../settings";

export { deactivate } from "../extension";

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  // The universal package has the WebAssembly server, and the others a native one.
  const script = context.asAbsolutePath("server/bin/inkling.js");
  const ending = process.platform === "win32" ? ".exe" : "";
  const native = context.asAbsolutePath(`server/bin/inkling${ending}`);
  await activateWith(context, new ProgramLauncher(context, existsSync(script) ? script : native));
}

/** Keeps the library's errors in the log: `Server` shows ones that say what to do. */
class QuietClient extends lsp.LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

class ProgramLauncher implements Launcher {
  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly bundledPath: string,
  ) {}

  schemes(): string[] {
    return SCHEMES;
  }

  uriOf(uri: vscode.Uri): string {
    return uri.toString();
  }

  pathOfOwn(file: string): string {
    return this.context.asAbsolutePath(file);
  }

  async launch(options: lsp.LanguageClientOptions, log: vscode.LogOutputChannel): Promise<Launch> {
    const program = this.program();
    // VS Code's own program can act as Node, so none needs to be installed.
    const isScript = program.endsWith(".js") && path.isAbsolute(program);
    const command = isScript ? process.execPath : program;
    const args = isScript ? [program] : [];
    const env = isScript ? { ...process.env, ELECTRON_RUN_AS_NODE: "1" } : undefined;
    if (isScript) await access(program);
    // The client library would hide why a program does not run.
    const limits = { env, timeout: 30_000 };
    const { stdout } = await promisify(execFile)(command, [...args, "--version"], limits);
    log.info(`Starting ${program}: ${stdout.trim()}`);
    const server = { command, args: [...args, "serve"], options: { env } };
    return { client: new QuietClient(PREFIX, PRODUCT, server, options) };
  }

  explain(error: unknown): string {
    const advice = EXPORT
      ? "Reinstall the extension."
      : "Set inkling.server.path to an inkling program, or clear it and reinstall the extension.";
    return `${PRODUCT} could not start its server, ${this.program()}: ${cause(error)}. ${advice}`;
  }

  private program(): string {
    return chosenServer() ?? this.bundledPath;
  }
}

/** The program that `inkling.server.path` names. A bare name is left to be found on `PATH`. */
function chosenServer(): string | undefined {
  const chosen = settings()
    .serverPath.replace(/^~(?=[\\/])/, homedir)
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (chosen === "") return undefined;
  if (path.isAbsolute(chosen) || path.basename(chosen) === chosen) return chosen;
  // Even if the user's own settings name it, a file in the workspace is the workspace's program.
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  return folder && vscode.workspace.isTrusted ? path.resolve(folder, chosen) : undefined;
}

function cause(error: unknown): string {
  const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
  if (code === "ENOENT") return "there is no such file";
  if (code === "EACCES") return "it is not an executable file";
  return (stderr || message).trim().replace(/\n.*/s, "");
}
