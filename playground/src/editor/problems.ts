// Errors and warnings, with their quick fixes.
import { Diagnostic, forEachDiagnostic, setDiagnostics } from "@codemirror/lint";
import { Extension } from "@codemirror/state";
import { Decoration } from "@codemirror/view";
import type * as lsp from "vscode-languageserver-protocol";

import { clipped } from "../dom";
import { OpenFile, Span } from "../file";
import { tell } from "../notice";
import { oneAtATime } from "../tasks";
import { Layer } from "./layer";

const SEVERITIES = [undefined, "error", "warning", "info", "hint"] as const;
const unusedNames = new Layer();
const unused = Decoration.mark({ class: "unused" });

export function problems(file: OpenFile): Extension {
  let published: lsp.Diagnostic[] = [];
  const show = (fixes: lsp.CodeAction[]) => {
    const [faded, listed] = [published.filter(isUnused), published.filter((one) => !isUnused(one))];
    const spans = faded.map(({ range }) => file.spanOf(range)).filter(({ from, to }) => from < to);
    const marks = spans.map(({ from, to }) => unused.range(from, to));
    unusedNames.show(file.view, Decoration.set(marks, true));
    const diagnostics = listed.map((one) => diagnosticOf(file, one, fixes));
    file.view.dispatch(setDiagnostics(file.view.state, diagnostics));
  };
  const showWithFixes = oneAtATime(async () => {
    const needsFixes = !published.every(isUnused);
    const fixes = needsFixes ? await fixesIn(file, { from: 0, to: file.doc.length }) : [];
    if (fixes) show(fixes);
    else showWithFixes();
  });
  file.diagnosed.listen((diagnostics) => {
    published = diagnostics;
    showWithFixes();
  });
  return unusedNames.extension;
}

/** In order, at their places in the present text. */
export function problemsOf(file: OpenFile): Diagnostic[] {
  const found: Diagnostic[] = [];
  forEachDiagnostic(file.view.state, (one, from, to) => found.push({ ...one, from, to }));
  return found.sort((a, b) => a.from - b.from);
}

function isUnused({ severity, tags }: lsp.Diagnostic): boolean {
  return severity === 4 && tags !== undefined;
}

function keyOf({ range, message }: lsp.Diagnostic): string {
  return JSON.stringify([range.start, range.end, message]);
}

function diagnosticOf(
  file: OpenFile,
  problem: lsp.Diagnostic,
  fixes: lsp.CodeAction[],
): Diagnostic {
  const { message, range, severity } = problem;
  const key = keyOf(problem);
  return {
    ...file.spanOf(range),
    severity: SEVERITIES[severity ?? 1],
    message: clipped(typeof message === "string" ? message : message.value, 500),
    actions: fixes
      .filter(({ diagnostics }) => diagnostics?.some((one) => keyOf(one) === key))
      .map(({ title }) => ({
        name: clipped(title, 60),
        apply: (_view, from, to) => void applyFix(file, { from, to }, title),
      })),
  };
}

async function fixesIn(file: OpenFile, span: Span): Promise<lsp.CodeAction[] | undefined> {
  const params = { range: file.rangeOf(span), context: { diagnostics: [] } };
  const fixes = await file.ask("textDocument/codeAction", params);
  return fixes === null ? [] : fixes;
}

/** It asks again, since the edit that came with the title may be for an older text. */
async function applyFix(file: OpenFile, span: Span, title: string): Promise<void> {
  const edit = (await fixesIn(file, span))?.find((fix) => fix.title === title)?.edit;
  if (edit) file.session.apply(edit);
  else tell("That fix no longer applies.");
  file.view.focus();
}
