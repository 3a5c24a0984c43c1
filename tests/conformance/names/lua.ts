// Usage: lua.ts INKLING PACKAGES FOLDER. See ./run.
//
// luaparse gives the tree, and says of each variable whether it is local. It does not say which
// local, so `Scopes` walks its tree by the rules of Lua's manual. Inkling must agree with both.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

interface LuaNode {
  type: string;
  range: [number, number];
  name: string;
  isLocal?: boolean;
  indexer?: string;
  [child: string]: unknown;
}

interface Luaparse {
  parse(text: string, options: object): LuaNode;
}

interface ListedName {
  file: string;
  start: number;
  kind: string;
  role: "definition" | "use";
  target: { start: number } | null;
}

// Where the local is defined, "self" for the parameter that `:` gives, or null for a global.
type Target = number | "self" | null;

function nodes(value: unknown): LuaNode[] {
  const all: unknown[] = Array.isArray(value) ? value : [value];
  return all.filter((one): one is LuaNode => typeof one === "object" && !!one && "type" in one);
}

class Scopes {
  readonly uses = new Map<number, { target: Target; isLocal: boolean }>();
  private readonly open = [new Map<string, Target>()];

  visit(value: unknown): void {
    for (const node of nodes(value)) this.visitNode(node);
  }

  private define(variables: unknown): void {
    for (const variable of nodes(variables)) {
      if (variable.type === "Identifier") this.open.at(-1)?.set(variable.name, variable.range[0]);
    }
  }

  private block(variables: unknown, parts: unknown[], hasSelf = false): void {
    this.open.push(new Map(hasSelf ? [["self", "self"]] : []));
    this.define(variables);
    for (const part of parts) this.visit(part);
    this.open.pop();
  }

  private visitNode(node: LuaNode): void {
    switch (node.type) {
      case "Identifier": {
        const target = this.open.findLast((scope) => scope.has(node.name))?.get(node.name) ?? null;
        this.uses.set(node.range[0], { target, isLocal: node.isLocal === true });
        return;
      }
      case "LocalStatement":
        this.visit(node.init);
        {
          this.define(node.variables);
          return;
        }
      case "FunctionDeclaration":
        if (node.isLocal) this.define(node.identifier);
        else this.visit(node.identifier);
        {
          this.block(node.parameters, [node.body], nodes(node.identifier)[0]?.indexer === ":");
          return;
        }
      case "ForNumericStatement":
      case "ForGenericStatement":
        for (const part of [node.start, node.end, node.step, node.iterators]) this.visit(part);
        {
          this.block(node.variable ?? node.variables, [node.body]);
          return;
        }
      case "RepeatStatement": {
        this.block([], [node.body, node.condition]);
        return;
      }
      case "MemberExpression": {
        this.visit(node.base);
        return;
      }
      case "TableKeyString": {
        this.visit(node.value);
        return;
      }
      case "GotoStatement":
      case "LabelStatement":
        return;
      default:
        for (const [key, child] of Object.entries(node)) {
          if (key === "body") this.block([], [child]);
          else if (key !== "globals") this.visit(child);
        }
    }
  }
}

const [inkling = "", packages = "", folder = ""] = process.argv.slice(2);
const luaparse = createRequire(join(packages, "index.js"))("luaparse") as Luaparse;

function run(command: string, files: string[]): { status: number | null; stdout: string } {
  const call = [command, "--grammar", "lua", "--format", "jsonl", ...files];
  return spawnSync(inkling, call, { encoding: "utf8", maxBuffer: 1 << 30 });
}

const files = readdirSync(folder, { recursive: true, encoding: "utf8" })
  .filter((name) => /\.(lua|nse)$/.test(name))
  .map((name) => join(folder, name))
  .sort();

const listed = new Map(files.map((file) => [file, new Map<number, ListedName>()]));
for (const line of run("names", files).stdout.split("\n").filter(Boolean)) {
  const name = JSON.parse(line) as ListedName;
  if (name.role === "use" && name.kind !== "label") listed.get(name.file)?.set(name.start, name);
}

let useCount = 0;
let localityDiffers = 0;
const unparsed: string[] = [];
const differences: string[] = [];
for (const [file, ours] of listed) {
  // One character for each byte, so that offsets agree. luaparse takes a `#!` line out.
  const text = readFileSync(file, "latin1").replace(/^#!/, "--");
  const scopes = new Scopes();
  try {
    scopes.visit(luaparse.parse(text, { luaVersion: "5.3", scope: true, ranges: true }));
  } catch (error) {
    unparsed.push(`${file}: ${String(error)}`);
    continue;
  }
  useCount += scopes.uses.size;
  for (const start of new Set([...scopes.uses.keys(), ...ours.keys()])) {
    const expected = scopes.uses.get(start);
    const place = ours.get(start)?.target?.start ?? null;
    const target = place !== null && text[place] === ":" ? "self" : place;
    if (!expected || !ours.has(start) || target !== expected.target) {
      differences.push(`${file} at ${start}: ${String(target)}, not ${String(expected?.target)}`);
    } else if (expected.isLocal !== (target !== null)) {
      localityDiffers += 1;
      differences.push(`${file} at ${start}: luaparse says isLocal is ${String(expected.isLocal)}`);
    }
  }
}

const checked = run("check", files);
for (const line of [...unparsed, ...differences.slice(0, 20)]) console.log(line);
process.stdout.write(checked.stdout);
console.log(
  `${files.length} files, of which luaparse reads ${files.length - unparsed.length}. ` +
    `${useCount} uses of variables: ${differences.length - localityDiffers} have another target, ` +
    `and ${localityDiffers} another locality. \`inkling check\` exits with ${String(checked.status)}.`,
);
process.exitCode = useCount > 0 && differences.length === 0 && checked.status === 0 ? 0 : 1;
