// Runs an exported TextMate grammar as VS Code does, and compares its classes with Inkling's.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry, type IGrammar } from "vscode-textmate";

const TYPE_OF_SCOPE: Record<string, string> = {
  comment: "comment",
  "comment.block.documentation": "comment",
  "constant.numeric": "number",
  "entity.name.function": "function",
  "entity.name.function.decorator": "decorator",
  "entity.name.function.member": "method",
  "entity.name.function.preprocessor": "macro",
  "entity.name.namespace": "namespace",
  "entity.name.type": "type",
  "entity.name.type.class": "class",
  "entity.name.type.enum": "enum",
  "entity.name.type.interface": "interface",
  "entity.name.type.parameter": "typeParameter",
  "entity.name.type.struct": "struct",
  "keyword.control": "keyword",
  "keyword.operator": "operator",
  "storage.modifier": "modifier",
  string: "string",
  "string.regexp": "regexp",
  "support.function": "function",
  "support.type": "type",
  "variable.other.enummember": "enumMember",
  "variable.other.event": "event",
  "variable.other.property": "property",
  "variable.other.readwrite": "variable",
  "variable.parameter": "parameter",
};

const onigLib = loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(
  () => ({ createOnigScanner, createOnigString }),
);

function succeed(inkling: string, args: string[]): { stdout: string; stderr: string } {
  const run = spawnSync(inkling, args, { encoding: "utf8", maxBuffer: 1 << 30 });
  if (run.status !== 0) throw new Error(`inkling ${args[0] ?? ""} failed: ${run.stderr}`);
  return run;
}

// For each byte of the text's UTF-8, the type of its class. Line ends have none.
function paint(grammar: IGrammar, text: string): string[] {
  const types: string[] = [];
  let stack = INITIAL;
  let offset = text.startsWith("\uFEFF") ? 3 : 0;
  for (const [whole, line = ""] of text
    .replace(/^\uFEFF/, "")
    .matchAll(/([^\r\n]*)(\r\n?|\n|$)/g)) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    let at = offset;
    for (const { startIndex, endIndex, scopes } of tokens) {
      const scope = scopes.slice(1).at(-1);
      const type = scope ? (TYPE_OF_SCOPE[scope.replace(/\.[^.]*$/, "")] ?? scope) : "none";
      const end = at + Buffer.byteLength(line.slice(startIndex, endIndex));
      while (at < end) types[at++] = type;
    }
    offset += Buffer.byteLength(whole);
  }
  return types;
}

export interface Comparison {
  // Those that hold more than whitespace.
  tokens: number;
  // One for each token in which any other character has another class.
  differences: string[];
  json: string;
  warnings: string[];
}

interface Token {
  file?: string;
  start: number;
  text: string;
  class: string;
}

// The files must be UTF-8.
export async function compareClasses(
  inkling: string,
  grammarPath: string,
  files: string[],
): Promise<Comparison> {
  const exported = succeed(inkling, ["export", "textmate", grammarPath]);
  const raw = parseRawGrammar(exported.stdout, "exported.json");
  const registry = new Registry({ onigLib, loadGrammar: () => Promise.resolve(raw) });
  const grammar = await registry.addGrammar(raw);
  const listed = succeed(inkling, ["tokenize", "-g", grammarPath, "--format", "jsonl", ...files]);

  const differences: string[] = [];
  let tokens = 0;
  let painted = { file: "", types: [] as string[] };
  for (const line of listed.stdout.split("\n").filter(Boolean)) {
    const { file = files[0] ?? "", start, text, class: name } = JSON.parse(line) as Token;
    if (painted.file !== file)
      painted = { file, types: paint(grammar, readFileSync(file, "utf8")) };
    const bytes = [...Buffer.from(text)];
    const found = bytes.flatMap((byte, i) => (byte > 32 ? [painted.types[start + i]] : []));
    if (found.length === 0) continue;
    tokens++;
    const wanted = name.split(".")[0];
    const wrong = found.filter((type) => type !== wanted);
    if (wrong.length === 0) continue;
    const shown = JSON.stringify(text.slice(0, 40));
    differences.push(`${file}: byte ${start}: ${shown} is ${name}, not ${wrong[0] ?? "none"}`);
  }
  registry.dispose();
  const warnings = exported.stderr.split("\n").filter((line) => line.includes(": TextMate "));
  return { tokens, differences, json: exported.stdout, warnings };
}
