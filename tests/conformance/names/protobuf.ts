// Usage: protobuf.ts INKLING PACKAGES. See ./run.
//
// protoc's descriptors give the full name of each field's and method's type, and its place. The
// name that Inkling finds at the end of that place must lead to the definition with that full name.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

import { finish, jsonLines, type ListedName, outputOf } from "./listed";

interface Descriptor {
  name: string;
  package?: string;
  typeName?: string;
  inputType?: string;
  outputType?: string;
  extendee?: string;
  options?: { mapEntry?: boolean } | null;
  sourceCodeInfo?: { location: { path: number[]; span: number[] }[] };
  [list: string]: unknown;
}

const [inkling = "", packages = ""] = process.argv.slice(2);
const folder = join(packages, "node_modules/google-proto-files");
const { FileDescriptorSet } = createRequire(join(packages, "x"))("protobufjs/ext/descriptor") as {
  FileDescriptorSet: { decode(bytes: Buffer): { file: Descriptor[] } };
};

// Some files define what others do too, so a batch that protoc refuses is halved.
function compile(files: string[]): Descriptor[] {
  const set = join(packages, "descriptors.bin");
  const result = spawnSync("protoc", ["-I.", "--include_source_info", `-o${set}`, ...files], {
    cwd: folder,
  });
  if (result.error) throw result.error;
  if (result.status === 0) return FileDescriptorSet.decode(readFileSync(set)).file;
  if (files.length === 1) return [];
  return [
    ...compile(files.slice(0, files.length >> 1)),
    ...compile(files.slice(files.length >> 1)),
  ];
}

// Places are `file:byte`. These map a definition's to its full name, and a use's end to its type's.
const definitions = new Map<string, string>();
const uses = new Map<string, string>();

function note(file: Descriptor): void {
  const bytes = readFileSync(join(folder, file.name));
  const lines = [0];
  for (let end = -1; (end = bytes.indexOf("\n", end + 1)) >= 0;) lines.push(end + 1);
  // A tab goes on to the next multiple of 8.
  const place = (line = 0, column = 0): string => {
    let at = lines[line] ?? 0;
    for (let seen = 0; seen < column; ++at) seen += bytes[at] === 9 ? 8 - (seen % 8) : 1;
    return `${file.name}:${String(at)}`;
  };
  const spans = new Map(file.sourceCodeInfo?.location.map(({ path, span }) => [path.join(), span]));
  const use = (path: number[], type: string | undefined, back = 0): void => {
    const span = spans.get(path.join());
    if (span && type)
      uses.set(place(span.length === 4 ? span[2] : span[0], (span.at(-1) ?? 0) - back), type);
  };
  const each = (
    owner: Descriptor,
    list: string,
    path: number[],
    visit: (one: Descriptor, path: number[]) => void,
  ): void => {
    (owner[list] as Descriptor[]).forEach((one, index) => {
      visit(one, [...path, index]);
    });
  };
  const define = (one: Descriptor, path: number[], scope: string): void => {
    const span = spans.get([...path, 1].join());
    if (span) definitions.set(place(span[0], span[1]), `${scope}.${one.name}`);
  };
  const field = (
    one: Descriptor,
    path: number[],
    maps = new Map<string, string | undefined>(),
  ): void => {
    const isMap = maps.has(one.typeName ?? "");
    // The place of a map's type ends after its `>`.
    use([...path, 6], isMap ? maps.get(one.typeName ?? "") : one.typeName, isMap ? 1 : 0);
    use([...path, 2], one.extendee);
  };
  const message = (one: Descriptor, path: number[], scope: string): void => {
    define(one, path, scope);
    const name = `${scope}.${one.name}`;
    const entries = (one.nestedType as Descriptor[]).filter((nested) => nested.options?.mapEntry);
    const maps = new Map(
      entries.map((entry) => [`${name}.${entry.name}`, (entry.field as Descriptor[])[1]?.typeName]),
    );
    each(one, "field", [...path, 2], (inner, at) => {
      field(inner, at, maps);
    });
    each(one, "nestedType", [...path, 3], (inner, at) => {
      message(inner, at, name);
    });
    each(one, "enumType", [...path, 4], (inner, at) => {
      define(inner, at, name);
    });
    each(one, "extension", [...path, 6], field);
  };
  const scope = file.package ? `.${file.package}` : "";
  each(file, "messageType", [4], (one, path) => {
    message(one, path, scope);
  });
  each(file, "enumType", [5], (one, path) => {
    define(one, path, scope);
  });
  each(file, "extension", [7], field);
  each(file, "service", [6], (service, path) => {
    each(service, "method", [...path, 2], (method, at) => {
      use([...at, 2], method.inputType);
      use([...at, 3], method.outputType);
    });
  });
}

const files = readdirSync(folder, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".proto"))
  .sort();
const accepted = new Set<string>();
for (let at = 0; at < files.length; at += 250) {
  for (const file of compile(files.slice(at, at + 250))) {
    accepted.add(file.name);
    note(file);
  }
}

const differences = jsonLines<{ file: string; message: string }>(
  outputOf(inkling, ["check", "--format", "jsonl", "."], folder),
)
  .filter(({ file }) => accepted.has(file))
  .map(({ file, message }) => `${file}: ${message}`);
const compared = uses.size;
for (const name of jsonLines<ListedName>(
  outputOf(inkling, ["names", "--format", "jsonl", "."], folder),
)) {
  const end = `${name.file}:${String(name.end)}`;
  const wanted = uses.get(end);
  if (!wanted) continue;
  uses.delete(end);
  const found = name.target && definitions.get(`${name.target.file}:${String(name.target.start)}`);
  if (found !== wanted)
    differences.push(`${end}: protoc has ${wanted}, Inkling ${found ?? "nothing"}`);
}
for (const [end, type] of uses) differences.push(`${end}: Inkling has no use of ${type}`);
finish(
  compared,
  `${String(compared)} types in the ${String(accepted.size)} of ${String(files.length)} files that protoc accepts`,
  differences,
);
