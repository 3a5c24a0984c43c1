// The three ways in for the user's own files: the Open button, a drop and a paste.
import { antlrFilesIn } from "./bring";
import { find, make } from "./dom";
import { messageOf, warn } from "./notice";
import { MOST_BYTES, MOST_FILES, TextFile, TOO_LARGE } from "./project";

export function acceptFiles(bring: (files: TextFile[]) => Promise<void>): void {
  const take = (files: Promise<TextFile[]>) =>
    void files.then(bring).catch((error: unknown) => {
      warn(`That cannot be opened: ${messageOf(error)}.`);
    });

  const picker = make("input", { type: "file", multiple: true, hidden: true });
  picker.onchange = () => {
    take(readAll([...(picker.files ?? [])]));
    picker.value = "";
  };
  find("#open").after(picker);
  find("#open").onclick = () => picker.click();

  // These capture their events, or an editor would insert the text where the pointer is.
  const onFiles = (type: "dragover" | "dragleave" | "drop", use?: (files: File[]) => void) => {
    const listener = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle("dropping", type === "dragover");
      use?.([...event.dataTransfer.files]);
    };
    addEventListener(type, listener, { capture: true });
  };
  onFiles("dragover");
  onFiles("dragleave");
  onFiles("drop", (files) => take(readAll(files)));

  const onPaste = (event: ClipboardEvent) => {
    const { target, clipboardData } = event;
    // A document may well be an ANTLR grammar itself.
    if (target instanceof Element && target.closest("#document-part, input")) return;
    const files = antlrFilesIn(clipboardData?.getData("text/plain") ?? "");
    if (files.length === 0) return;
    event.preventDefault();
    event.stopPropagation();
    take(Promise.resolve(files));
  };
  addEventListener("paste", onPaste, { capture: true });
}

async function readAll(files: File[]): Promise<TextFile[]> {
  if (files.length > MOST_FILES) throw new Error(`there are more than ${MOST_FILES} files`);
  if (files.reduce((sum, { size }) => sum + size, 0) > MOST_BYTES) throw new Error(TOO_LARGE);
  return Promise.all(files.map(async (file) => ({ name: file.name, text: await file.text() })));
}
