// A project as the part of an address after `#`, which a browser sends to no server. It is
// `example=ID`, or `project=` and the project's JSON, deflated, in base64url.
import { checkedProject, Example, isSameFiles, MOST_BYTES, Project, TOO_LARGE } from "./project";

/** A piece grows at most about a thousand times, which bounds what is inflated in vain. */
const PIECE_BYTES = 1024;
/** Chromium opens no longer address. */
const LONGEST_LINK = 2_000_000;

export async function linkTo(project: Project, examples: Example[]): Promise<string> {
  const example = examples.find(
    ({ grammars, documents }) =>
      isSameFiles(grammars, project.grammars) && isSameFiles(documents, project.documents),
  );
  if (example) return `#example=${encodeURIComponent(example.id)}`;

  const json = new Blob([JSON.stringify(project)]);
  if (json.size > MOST_BYTES) throw new Error(TOO_LARGE);
  const deflated = new Response(json.stream().pipeThrough(new CompressionStream("deflate-raw")));
  const bytes = new Uint8Array(await deflated.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  if (base64.length > LONGEST_LINK) throw new Error("the address would be too long");
  return `#project=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Nothing for a link that names neither. A bad one throws an error that says why. */
export async function projectAt(link: string, examples: Example[]): Promise<Project | undefined> {
  if (link.length > 2 * LONGEST_LINK) throw new Error(TOO_LARGE);
  const fields = new URLSearchParams(link.slice(1));
  const [id, packed] = [fields.get("example"), fields.get("project")];
  if (packed !== null) return checkedProject(await unpack(packed));
  if (id === null) return undefined;
  const example = examples.find((one) => one.id === id);
  if (!example) throw new Error("there is no such example");
  return example;
}

async function unpack(packed: string): Promise<unknown> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, output) {
      size += piece.length;
      if (size > MOST_BYTES) throw new Error(TOO_LARGE);
      output.enqueue(piece);
    },
  });
  try {
    const inflated = piecesOf(atob(packed.replaceAll("-", "+").replaceAll("_", "/")))
      .pipeThrough(new DecompressionStream("deflate-raw"))
      .pipeThrough(limit);
    return await new Response(inflated).json();
  } catch (cause) {
    throw new Error(size > MOST_BYTES ? TOO_LARGE : "it is damaged or cut short", { cause });
  }
}

function piecesOf(binary: string): ReadableStream<BufferSource> {
  let done = 0;
  return new ReadableStream({
    pull(output) {
      const piece = binary.slice(done, (done += PIECE_BYTES));
      if (piece === "") output.close();
      else output.enqueue(Uint8Array.from(piece, (character) => character.charCodeAt(0)));
    },
  });
}
