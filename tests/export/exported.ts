// A language in several files, which the tests export and then delete.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";

import { PROGRAM, scratchFolder, writeFiles } from "../support/project";

export const MARKUP = `<img src=x onerror="document.title='run'"> & </script>`;
export const DOCUMENT = "dish soup {\n  heat pot;\n}\nserve soup;\n";

const FILES = {
  "menu/menu.inkling": `%language menu
%files "*.menu"
%include "../common/tokens.inkling"
%brackets "{" "}"
%prelude "known/tools.menu"
%kind dish @class
%kind tool @macro
file: item*
/// Something to eat, such as \`<soup>\`. ${MARKUP}
item: "dish" NAME[def dish] "{" step* "}" | "serve" NAME[ref dish] ";" | "tool" NAME[def tool] ";"
step: "heat" NAME[ref tool] ";" | "</svg><b>"
`,
  "common/tokens.inkling": "/// To the end of the line.\nCOMMENT: /#.*/ -> skip\n",
  "menu/known/tools.menu": "tool pot;\n",
  "menu/lunch.menu": DOCUMENT,
  "sums/SumsParser.g4": `parser grammar SumsParser;
options { tokenVocab = SumsLexer; }
other: ID;
sums: (TOTAL NUMBER SEMI)* EOF;
`,
  "sums/SumsLexer.g4": "lexer grammar SumsLexer;\nimport Words;\nTOTAL: 'total';\nSEMI: ';';\n",
  "sums/imports/Words.g4":
    "lexer grammar Words;\nID: [a-z]+;\nNUMBER: [0-9]+;\nWS: [ \\n]+ -> skip;\n",
};

/** Runs `inkling export`, and returns the path of what it wrote. */
export function exported(output: string, ...args: string[]): string {
  const sources = scratchFolder();
  const result = path.join(scratchFolder(), output);
  writeFiles(sources, FILES);
  execFileSync(PROGRAM, ["export", ...args, "-o", result], { cwd: sources });
  fs.rmSync(sources, { recursive: true });
  return result;
}
