// The examples that the page offers, in order. Their files are the project's own.
import * as fs from "node:fs";
import * as path from "node:path";

import { Example, isGrammarName, TextFile } from "./src/project";

/** A title, a tip, and the files: the root grammar first. The id is that grammar's name. */
type Entry = [title: string, tip: string, ...files: string[]];

const GROUPS: Record<string, Entry[]> = {
  "Small languages": [
    [
      "Data model",
      'Change `"entity"` in the grammar, and the document follows. In the document, type `ent` on a new line, or rename `Person`.',
      "examples/model/model.inkling",
      "examples/model/library.model",
    ],
    [
      "To-do list",
      "Three lines give colours and hints. Type `ta` on a new line, then add a keyword of your own to the grammar.",
      "examples/todo/todo.inkling",
      "examples/todo/week.todo",
    ],
    [
      "Calculator",
      "Misspell `price`, or delete a bracket, and try the quick fix. The tree shows which operator binds tightest.",
      "grammars/calc.inkling",
      "examples/invoice.calc",
    ],
    [
      "Lambda calculus",
      "Type `t` after a condition: the hint offers only what fits there. Each name knows its scope.",
      "grammars/fun.inkling",
      "examples/hello.fun",
    ],
    [
      "Command-line routes",
      "`--` is an option's start or the end of the options, by what follows it. Watch the tokens as you type.",
      "grammars/route.inkling",
      "examples/deploy.route",
    ],
  ],
  "Modes and ANTLR": [
    [
      "Templates",
      "Prose and code have tokens of their own. The list of tokens shows the mode of each.",
      "examples/template/template.inkling",
      "examples/template/letter.template",
    ],
    [
      "Configuration",
      "Strings hold expressions that hold strings, and a heredoc ends at the word that it began with.",
      "examples/config/config.inkling",
      "examples/config/services.config",
      "examples/config/site.config",
    ],
    [
      "State machines (.g4)",
      "`Machine.g4` is plain ANTLR 4, and the other file marks its names. Paste or drop a `.g4` file of your own.",
      "examples/machine/machine.inkling",
      "examples/machine/Machine.g4",
      "examples/machine/house.machine",
    ],
  ],
  "Real languages": [
    [
      "JSON",
      "Delete a comma or a quote. One mistake gives one error, which says what was expected.",
      "grammars/json.inkling",
      "examples/planets.json",
    ],
    [
      "Lua",
      "Rename a local, or delete an `end`. Long strings and comments take one line of grammar each.",
      "grammars/lua.inkling",
      "examples/queue.lua",
    ],
    [
      "Python",
      "`%indent` is all that blocks need. Find `INDENT` and `DEDENT` among the tokens.",
      "grammars/python.inkling",
      "examples/primes.py",
    ],
    [
      "JavaScript",
      "Regular expressions, template strings and automatic semicolons, with no code in the grammar.",
      "examples/javascript/javascript.inkling",
      "examples/javascript/receipt.js",
    ],
    [
      "Zig",
      "The whole language. Type `co` in a function, and the hint lists what it could become.",
      "grammars/zig.inkling",
      "examples/stack.zig",
    ],
  ],
};

/** By id, where the tip's subject or a telling rule is. */
const FOCUS: Partial<Record<string, string>> = { model: '"entity" NAME', json: "object:" };

export function readExamples(root: string): Example[] {
  const read = (file: string): TextFile => ({
    name: path.basename(file),
    text: fs.readFileSync(path.join(root, file), "utf8").replaceAll("\r\n", "\n"),
  });
  return Object.entries(GROUPS).flatMap(([group, entries]) =>
    entries.map(([title, tip, ...files]) => ({
      id: path.parse(files[0] ?? "").name,
      title,
      group,
      tip,
      focus: FOCUS[path.parse(files[0] ?? "").name],
      grammars: files.filter(isGrammarName).map(read),
      documents: files.filter((file) => !isGrammarName(file)).map(read),
    })),
  );
}
