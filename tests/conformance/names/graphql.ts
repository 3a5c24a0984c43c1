// Usage: graphql.ts INKLING PACKAGES. See ./run.
//
// It writes seeded random operations over GitHub's schema, with some names that are wrong where
// they stand. graphql-js says what each field, argument, input field and enum value means, and
// Inkling must find the same definition, or report an error where graphql-js finds none.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

import { finish, jsonLines, type ListedName, outputOf } from "./listed";

interface Node {
  kind: string;
  loc: { start: number };
  name?: Node;
}
interface Member {
  name: string;
  type: Type;
  args?: Member[];
  astNode?: Node;
}
interface Type {
  name: string;
  getFields?(): Record<string, Member>;
  getValues?(): Member[];
}
interface Schema {
  getTypeMap(): Record<string, Type>;
  getPossibleTypes(type: Type): Type[];
}
type Found = Member | null | undefined;
interface TypeInfo {
  getFieldDef(): Found;
  getArgument(): Found;
  getEnumValue(): Found;
  getParentInputType(): Type | undefined;
}
interface Graphql {
  buildSchema(text: string, options: object): Schema;
  parse(text: string): Node;
  getNamedType(type: Type | undefined): Type | undefined;
  isAbstractType(type: Type): boolean;
  isScalarType(type: Type | undefined): boolean;
  isUnionType(type: Type | undefined): boolean;
  isLeafType(type: Type): boolean;
  TypeInfo: new (schema: Schema) => TypeInfo;
  visitWithTypeInfo(info: TypeInfo, visitor: object): object;
  visit(root: Node, visitor: object): void;
}

const [inkling = "", packages = ""] = process.argv.slice(2);
const graphql = createRequire(join(packages, "x"))("graphql") as Graphql;
// As Latin-1, offsets count bytes.
const schemaText = readFileSync(
  join(packages, "node_modules/@octokit/graphql-schema/schema.graphql"),
  "latin1",
);
const schema = graphql.buildSchema(schemaText, { assumeValidSDL: true });
const folder = join(packages, "operations");
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, "schema.graphql"), schemaText, "latin1");

let seed = 1;
function roll(count: number): number {
  seed = (seed * 48271) % 2147483647;
  return seed % count;
}
function some<Item>(items: Item[], most: number): Item[] {
  return items.length === 0
    ? []
    : Array.from({ length: 1 + roll(most) }, () => items[roll(items.length)] as Item);
}
const fieldsOf = (type: Type): Member[] => Object.values(type.getFields?.() ?? {});
const named = (type: Type): Type => graphql.getNamedType(type) ?? type;
const types = Object.values(schema.getTypeMap()).filter((type) => !type.name.startsWith("__"));
const allNames = types.flatMap(fieldsOf).map((field) => field.name);
const isSlip = (): boolean => roll(40) === 0;

function pairs(members: Member[], depth: number): string {
  const pair = (one: Member): string =>
    isSlip()
      ? `${some(allNames, 1).join()}: null`
      : `${one.name}: ${value(named(one.type), depth)}`;
  return some(members, 3).map(pair).join(", ");
}

function value(type: Type, depth: number): string {
  if (type.getValues)
    return isSlip() ? "NO_SUCH_VALUE" : (some(type.getValues(), 1)[0]?.name ?? "null");
  return type.getFields && depth < 3 ? `{${pairs(fieldsOf(type), depth + 1)}}` : "null";
}

function selections(type: Type, depth: number): string {
  const parts =
    depth > 3
      ? []
      : some(fieldsOf(type), 3).map((field) => {
          if (isSlip()) return some(allNames, 1).join();
          const list = field.args?.length ? `(${pairs(field.args, 0)})` : "";
          const inner = graphql.isLeafType(named(field.type))
            ? ""
            : selections(named(field.type), depth + 1);
          return `${roll(5) === 0 ? "alias: " : ""}${field.name}${list}${roll(9) === 0 ? " @skip(if: false)" : ""} ${inner}`;
        });
  for (const other of graphql.isAbstractType(type) && depth <= 3
    ? some(schema.getPossibleTypes(type), 2)
    : []) {
    parts.push(`... on ${other.name} ${selections(other, depth + 1)}`);
  }
  if (roll(9) === 0) parts.push(`... ${selections(type, depth + 2)}`);
  return `{ __typename ${parts.join("\n")} }`;
}

// By `file:byte`: where the definition's name starts, or null if there is none.
const expected = new Map<string, number | null>();
// A member is also looked for in its owner's type, and Inkling knows nothing of the members of a
// scalar or a union.
const silent = new Set<string>();
const owners = types.filter((type) => fieldsOf(type)[0]?.args);
for (let number = 0; number < 300; ++number) {
  const file = `${String(number)}.graphql`;
  const root = (name: string): string =>
    selections(types.find((type) => type.name === name) as Type, 0);
  const fragments = some(owners, 3).map(
    (type, at) => `fragment F${String(at)} on ${type.name} ${selections(type, 1)}`,
  );
  const text = [`query Q ${root("Query")}`, `mutation M ${root("Mutation")}`, ...fragments].join(
    "\n",
  );
  writeFileSync(join(folder, file), text);
  const info = new graphql.TypeInfo(schema);
  const note = (node: Node, found: Found): void => {
    // What graphql-js has built in has no place.
    if (found && !found.astNode) return;
    expected.set(
      `${file}:${String((node.name ?? node).loc.start)}`,
      found?.astNode?.name?.loc.start ?? null,
    );
  };
  const visitor = {
    Field: (node: Node) => {
      note(node, info.getFieldDef());
    },
    Argument: (node: Node) => {
      note(node, info.getArgument());
      const type = graphql.getNamedType(info.getFieldDef()?.type);
      if (graphql.isScalarType(type) || graphql.isUnionType(type)) {
        silent.add(`${file}:${String(node.loc.start)}`);
      }
    },
    EnumValue: (node: Node) => {
      note(node, info.getEnumValue());
    },
    ObjectField: (node: Node & { name: { value: string } }) => {
      note(node, graphql.getNamedType(info.getParentInputType())?.getFields?.()[node.name.value]);
    },
  };
  graphql.visit(graphql.parse(text), graphql.visitWithTypeInfo(info, visitor));
}

const differences: string[] = [];
const wrong = new Set(
  [...expected].filter(([, target]) => target === null).map(([place]) => place),
);
const summary = `${String(expected.size)} names in operations, of which ${String(wrong.size)} are wrong`;
const compared = expected.size;
for (const { file, start, message } of jsonLines<{ file: string; start: number; message: string }>(
  outputOf(inkling, ["check", "--format", "jsonl", "."], folder),
)) {
  // The schema as it is published defines a few fields twice.
  const isKnown = file === "schema.graphql" && message.endsWith("is already defined");
  if (!wrong.delete(`${file}:${String(start)}`) && !isKnown)
    differences.push(`${file}: ${message}`);
}
for (const place of wrong) {
  if (!silent.has(place)) differences.push(`${place}: Inkling has no error`);
}
for (const name of jsonLines<ListedName>(
  outputOf(inkling, ["names", "--format", "jsonl", "."], folder),
)) {
  const place = `${name.file}:${String(name.start)}`;
  const wanted = expected.get(place);
  if (!expected.delete(place) || wanted === (name.target?.start ?? null)) continue;
  differences.push(
    `${place}: '${name.name}' is at ${String(wanted)}, not ${JSON.stringify(name.target)}`,
  );
}
for (const place of expected.keys()) differences.push(`${place}: Inkling has no name`);
finish(compared, `${summary}, ${String(wrong.size)} with no error`, differences);
