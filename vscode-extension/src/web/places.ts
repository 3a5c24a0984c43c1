// The server knows only `file:` URIs, and a workspace in a browser has others. So
// `vscode-vfs://github/me/work/a.todo` is the worker's file `/me/work/a.todo`. The files of a second
// scheme or authority are below `/~1`, and so on.
import * as vscode from "vscode";

export class Places {
  private readonly origins: { scheme: string; authority: string }[] = [];

  pathOf({ scheme, authority, path }: vscode.Uri): string {
    let index = this.origins.findIndex(
      (one) => one.scheme === scheme && one.authority === authority,
    );
    if (index < 0) index = this.origins.push({ scheme, authority }) - 1;
    // The server spells a drive in lower case.
    const plain = path.replace(/^\/[A-Z]:/, (drive) => drive.toLowerCase()).replace(/\/+$/, "");
    return (index === 0 ? plain : `/~${index}${plain}`) || "/";
  }

  uriAt(path: string): vscode.Uri {
    const [, index, rest] = /^\/~(\d+)(\/.*|)$/s.exec(path) ?? [];
    const other = index === undefined ? undefined : this.origins[Number(index)];
    const origin = other ?? this.origins[0] ?? { scheme: "file" };
    return vscode.Uri.from({ ...origin, path: other ? rest : path });
  }

  readonly code2Protocol = (uri: vscode.Uri): string => {
    if (uri.scheme === "untitled") return uri.toString();
    return vscode.Uri.from({ scheme: "file", path: this.pathOf(uri) }).toString();
  };

  readonly protocol2Code = (text: string): vscode.Uri => {
    const uri = vscode.Uri.parse(text);
    return uri.scheme === "file" ? this.uriAt(uri.path).with({ fragment: uri.fragment }) : uri;
  };
}
