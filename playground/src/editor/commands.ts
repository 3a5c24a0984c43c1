// What a key or a button does to the file in front. Each says so if it can do nothing.
import { indentUnit } from "@codemirror/language";
import { showDialog } from "@codemirror/view";

import { counted } from "../dom";
import { OpenFile } from "../file";
import { tell } from "../notice";
import { Place } from "../session";

const NO_NAME = "There is no name at the caret, or the grammar does not mark it as one.";

/** Returns the definitions if there are several. */
export async function goToDefinition(file: OpenFile): Promise<Place[]> {
  const found = await file.ask("textDocument/definition", { position: file.caret });
  if (found === undefined) return [];
  const places = file.session.placesOf([found ?? []].flat());
  if (places[0]) file.session.goTo(places[0]);
  else tell("No definition is known for what is at the caret.");
  return places.length > 1 ? places : [];
}

export async function findReferences(file: OpenFile): Promise<Place[]> {
  const params = { position: file.caret, context: { includeDeclaration: true } };
  const found = await file.ask("textDocument/references", params);
  if (found === undefined) return [];
  const places = file.session.placesOf(found ?? []);
  if (places.length === 0) tell(NO_NAME);
  return places;
}

export async function rename(file: OpenFile): Promise<void> {
  const { view, session, caret: position } = file;
  const { revision } = session;
  const name = await file.ask("textDocument/prepareRename", { position });
  if (name === null) tell(NO_NAME);
  if (!name || view.dom.querySelector(".cm-dialog")) return;
  const { from, to } = file.spanOf("range" in name ? name.range : name);
  const value = "placeholder" in name ? name.placeholder : view.state.sliceDoc(from, to);

  const dialog = showDialog(view, {
    label: "New name",
    input: { name: "name", value, autocomplete: "off", autocapitalize: "off", spellcheck: "false" },
    submitLabel: "Rename",
    focus: true,
    top: true,
  });
  const form = await dialog.result;
  const newName = form?.querySelector("input")?.value.trim();
  view.dispatch({ effects: dialog.close });
  view.focus();
  if (!newName || newName === value) return;

  const edit = await file.ask("textDocument/rename", { position, newName });
  if (session.revision !== revision)
    throw new Error("The text has changed, so nothing was renamed.");
  if (!edit) throw new Error(NO_NAME);
  session.apply(edit);
  tell(`Renamed in ${counted(Object.values(edit.changes ?? {}).flat().length, "place")}.`);
}

export async function format(file: OpenFile): Promise<void> {
  const { view, session } = file;
  // The bundled grammar for these is made for colours, and knows too little to move any text.
  if (file.name.endsWith(".g4")) throw new Error("A .g4 file is not formatted.");
  const { messageCount } = session;
  const indent = view.state.facet(indentUnit);
  const options = { insertSpaces: indent !== "\t", tabSize: indent === "\t" ? 4 : indent.length };
  const edits = await file.ask("textDocument/formatting", { options });
  if (edits === undefined) return;
  if (edits?.length) {
    view.dispatch({ changes: file.changesOf(edits), userEvent: "format" });
  } else if (session.messageCount === messageCount) {
    // The engine says why it refuses, but not twice in a row.
    tell("Nothing changed: the text is formatted already, or cannot be.");
  }
}
