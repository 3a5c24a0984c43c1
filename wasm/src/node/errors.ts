// Node's errors, in the words that the native program uses.
import { getSystemErrorMap } from "node:util";

import { messageOf } from "../engine";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
};

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? "";
}

/** Without the code, the call and the path that Node's own message has. */
export function causeOf(error: unknown): string {
  const described = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0);
  return CAUSES[codeOf(error)] ?? described?.[1] ?? messageOf(error);
}

export function withPlainErrors<T>(act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw new Error(causeOf(error), { cause: error });
  }
}

export function orElse<T>(act: () => T, otherwise: T): T {
  try {
    return act();
  } catch {
    return otherwise;
  }
}
