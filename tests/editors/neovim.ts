// Drives real Neovim, with the tarball unpacked in ~/.local and the one line of set-up from the docs.
import assert from "node:assert/strict";
import { ChildProcess, execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as path from "node:path";
import { promisify } from "node:util";

import {
  codeBlocks,
  eventually,
  packaged,
  PATIENCE_MS,
  scratchFolder,
  writeFiles,
} from "../support/project";

const PROGRAM = process.env.INKLING_NVIM ?? "nvim";

export class Neovim {
  private constructor(
    readonly folder: string,
    private readonly socket: string,
    private readonly process: ChildProcess,
  ) {}

  static async launch(files: Record<string, string>): Promise<Neovim> {
    const home = scratchFolder();
    const folder = path.join(home, "project");
    const socket = path.join(home, "socket");
    const prefix = path.join(home, ".local");
    fs.mkdirSync(prefix);
    execFileSync("tar", ["-xf", packaged(".tar.gz"), "-C", prefix, "--strip-components=1"]);
    const [setUp] = codeBlocks("editors.md", "lua");
    assert.ok(setUp);
    writeFiles(home, { ".config/nvim/init.lua": setUp });
    writeFiles(folder, files);
    const child = spawn(PROGRAM, ["--headless", "-n", "--listen", socket], {
      cwd: folder,
      env: { PATH: process.env.PATH, HOME: home, LANG: "C.UTF-8" },
      stdio: "ignore",
    });
    process.on("exit", () => child.kill());
    const neovim = new Neovim(folder, socket, child);
    await eventually(async () => assert.equal(await neovim.lua("vim.v.vim_did_enter"), 1));
    return neovim;
  }

  async close(): Promise<void> {
    if (this.process.kill()) await once(this.process, "exit");
  }

  /** Keys as a mapping spells them, such as `ist<Esc>`. */
  async type(keys: string): Promise<void> {
    await this.remote("--remote-send", keys);
  }

  async lua<T>(expression: string): Promise<T> {
    const quoted = `vim.json.encode((${expression}))`.replaceAll("'", "''");
    // Tokens become highlights when the screen is drawn, which never happens unasked with no UI.
    const call = `[execute('redraw!'), luaeval('${quoted}')][1]`;
    return JSON.parse(await this.remote("--remote-expr", call)) as T;
  }

  /** A row of the screen, hints included. Rows and columns count from 1. */
  async row(row: number): Promise<string> {
    const cells = `vim.tbl_map(function(c) return vim.fn.screenstring(${row}, c) end, vim.fn.range(1, 60))`;
    return (await this.lua<string[]>(cells)).join("").trim();
  }

  /** The highlight groups that the server's tokens give to a character. */
  async groups(line: number, column: number): Promise<string[]> {
    const marks = await this.lua<{ opts: { hl_group: string } }[]>(
      `vim.inspect_pos(0, ${line - 1}, ${column - 1}).semantic_tokens`,
    );
    const groups = marks.map((mark) => /^@lsp\.(?:type|mod)\.\w+/.exec(mark.opts.hl_group)?.[0]);
    return groups.filter((group) => group !== undefined).sort();
  }

  errors(): Promise<string[]> {
    return this.lua("vim.tbl_map(function(d) return d.message end, vim.diagnostic.get(0))");
  }

  private async remote(flag: string, argument: string): Promise<string> {
    const flags = ["--clean", "--headless", "--server", this.socket, flag, argument];
    const { stdout } = await promisify(execFile)(PROGRAM, flags, { timeout: PATIENCE_MS });
    return stdout;
  }
}
