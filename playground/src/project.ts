// What the user works on, and what a link or an example holds.

export interface TextFile {
  name: string;
  text: string;
}

export interface Project {
  /** The first is the documents' grammar. The others are what it includes. */
  grammars: TextFile[];
  documents: TextFile[];
}

export interface Example extends Project {
  id: string;
  title: string;
  group: string;
  /** Something to try, in Markdown. */
  tip: string;
  /** `inkling export web` has made the page for this one language. */
  site?: {
    /** What its grammar reads besides `grammars`, by path from there. It is in no link. */
    support: Record<string, string>;
  };
  /** Some text of the first grammar, where its caret starts. */
  focus?: string;
}

export const MOST_FILES = 16;
export const MOST_BYTES = 2 << 20;
export const TOO_LARGE = `it holds more than ${MOST_BYTES >> 20} MiB`;

export function isGrammarName(name: string): boolean {
  return /.\.(inkling|g4)$/.test(name);
}

/** Takes anything at all, and returns a project or throws an error that says what is wrong. */
export function checkedProject(value: unknown): Project {
  const grammars = checkedFiles(fieldOf(value, "grammars"), "grammar");
  const documents = checkedFiles(fieldOf(value, "documents"), "document");
  const names = [...grammars, ...documents].map(({ name }) => name);
  if (new Set(names).size < names.length) throw new Error("two files have one name");
  return { grammars, documents };
}

function checkedFiles(list: unknown, role: "grammar" | "document"): TextFile[] {
  if (!Array.isArray(list) || list.length === 0) throw new Error(`it has no ${role}`);
  if (list.length > MOST_FILES) throw new Error(`it has more than ${MOST_FILES} ${role}s`);
  return list.map((file: unknown) => {
    const [name, text] = [fieldOf(file, "name"), fieldOf(file, "text")];
    if (typeof name !== "string" || typeof text !== "string") {
      throw new Error(`a ${role} lacks its name or its text`);
    }
    const isPlain = /^(?!\.\.?$)[^/\\\p{Cc}\p{Cs}]{1,100}$/u.test(name);
    if (!isPlain || isGrammarName(name) !== (role === "grammar")) {
      throw new Error(`a ${role} cannot be named ${JSON.stringify(name.slice(0, 100))}`);
    }
    if (hasPile(text)) throw new Error(`${name} has a pile of accents or invisible characters`);
    // The engine reads UTF-8, which has no lone surrogates.
    return { name, text: text.replace(/\p{Cs}/gu, "\uFFFD") };
  });
}

/**
 * Whether many characters in a row take no room, or make up one letter. An editor draws a screenful
 * of text, and with these a browser may take minutes for that.
 */
function hasPile(text: string): boolean {
  if (/(?:(?![\t\n\r])[\p{M}\p{DI}\p{Cf}\p{Cc}]){16}/u.test(text)) return true;
  const letters = new Intl.Segmenter();
  for (const [run] of text.matchAll(/\P{ASCII}{32}/gu)) {
    if (letters.segment(run).containing(0)?.segment === run) return true;
  }
  return false;
}

function fieldOf(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, name) : undefined;
}

export function isSameFiles(some: TextFile[], others: TextFile[]): boolean {
  return (
    some.length === others.length &&
    some.every(({ name, text }, i) => name === others[i]?.name && text === others[i].text)
  );
}
