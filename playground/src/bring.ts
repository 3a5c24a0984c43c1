// Taking the user's own files into a project, whether dropped, opened or pasted.
import { isGrammarName, Project, TextFile } from "./project";

const ANTLR_HEADER = /^[ \t]*(?:(?:lexer|parser)[ \t]+)?grammar[ \t]+([\p{L}\p{N}_]+)\s*;/gmu;
const COMMENT = /\/\*[^]*?(?:\*\/|$)|\/\/.*/g;

/** The ANTLR grammars that pasted text consists of, each named by its header. Often there is none. */
export function antlrFilesIn(text: string): TextFile[] {
  const code = text.replace(COMMENT, (comment) => comment.replace(/./g, " "));
  const headers = [...code.matchAll(ANTLR_HEADER)];
  if (code.slice(0, headers[0]?.index).trim() !== "") return [];
  return headers.map((header, i) => ({
    name: `${header[1] ?? ""}.g4`,
    text: text.slice(i === 0 ? 0 : header.index, headers[i + 1]?.index),
  }));
}

/**
 * New documents replace the old ones. New grammars do too, except those that they use or are used
 * by: so a lexer and its parser can come one after the other, in either order.
 */
export function withFiles(project: Project, files: TextFile[]): Project {
  const grammars = files.filter(({ name }) => isGrammarName(name));
  const documents = files.filter(({ name }) => !isGrammarName(name));
  return {
    grammars:
      grammars.length > 0 ? rootFirst(withKin(grammars, project.grammars)) : project.grammars,
    documents: documents.length > 0 ? documents : project.documents,
  };
}

function withKin(brought: TextFile[], old: TextFile[]): TextFile[] {
  const family = [...brought];
  // The loop goes on to the members that it adds.
  for (const member of family) {
    for (const other of old) {
      const isKin = uses(member, other) || uses(other, member);
      if (isKin && !family.some(({ name }) => name === other.name)) family.push(other);
    }
  }
  return family;
}

/** The root is one that no other uses. Of several, it is the one that uses most. */
function rootFirst(grammars: TextFile[]): TextFile[] {
  const ranked = grammars.map((file) => ({
    file,
    users: grammars.filter((other) => uses(other, file)).length,
    used: grammars.filter((other) => uses(file, other)).length,
  }));
  return ranked.sort((a, b) => a.users - b.users || b.used - a.used).map(({ file }) => file);
}

function uses(user: TextFile, used: TextFile): boolean {
  if (user.name === used.name) return false;
  if (user.name.endsWith(".inkling")) return user.text.includes(`"${used.name}"`);
  const statements = user.text.matchAll(/\b(?:tokenVocab\s*=|import\s)([^;]{1,1000});/g);
  return [...statements].some(([, names = ""]) =>
    names.split(/[\s,=']+/).some((name) => `${name}.g4` === used.name),
  );
}
