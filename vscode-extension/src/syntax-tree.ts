// The Syntax Tree view. It is opened down to the caret, and a click on a node selects its text. While
// a grammar is in front, it stays with the last document, and shows what each edit does to that.
import * as vscode from "vscode";

import { Documents } from "./documents";
import { Follower } from "./follower";
import { TreeNode, TreeRequest } from "./protocol";
import { Server } from "./server";
import { OWN_IDS } from "./settings";

const VIEW = "inkling.syntaxTree";
const PICK = "inkling.pickSyntaxNode";
const PREVIEW_LENGTH = 80;

/** One answer of the server. Its items have ids of their own, so VS Code forgets what was open. */
interface Drawing {
  id: number;
  editor: vscode.TextEditor;
  caret: vscode.Position;
  json: string;
  version: number;
}

interface Item {
  drawing: Drawing;
  node: TreeNode;
  parent?: Item;
  children?: Item[];
  /** If set, it stands for children of `node` that were left out, and this token is in the nearest. */
  moreAt?: number;
}

export class SyntaxTree implements vscode.TreeDataProvider<Item> {
  private readonly changed = new vscode.EventEmitter<Item | undefined>();
  readonly onDidChangeTreeData = this.changed.event;

  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this });
  private readonly follower: Follower;
  private readonly subscriptions: vscode.Disposable;
  private root?: Item;
  private drawings = 0;
  private recolouring?: vscode.Disposable;

  constructor(
    private readonly server: Server,
    documents: Documents,
  ) {
    const isFollowed = (document: vscode.TextDocument) =>
      OWN_IDS.includes(document.languageId) &&
      !Follower.isGrammar(document) &&
      documents.languageOf(document) !== undefined;
    this.follower = new Follower(server, isFollowed, (editor) => this.draw(editor));
    this.subscriptions = vscode.Disposable.from(
      this.view,
      this.follower,
      this.view.onDidChangeVisibility(() => this.follower.refresh()),
      documents.onChange(() => this.follower.refresh()),
      vscode.commands.registerCommand(PICK, (item: Item) => this.pick(item)),
      vscode.commands.registerCommand("inkling.showSyntaxTree", async () => {
        await vscode.commands.executeCommand("setContext", "inkling.wantsSyntaxTree", true);
        await vscode.commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
      }),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.recolouring?.dispose();
  }

  getParent(item: Item): Item | undefined {
    return item.parent;
  }

  async getChildren(item?: Item): Promise<Item[]> {
    if (!item) return this.root ? [this.root] : [];
    if (!item.node.children) await this.fetchChildren(item, item.node.firstToken);
    return childrenOf(item);
  }

  getTreeItem(item: Item): vscode.TreeItem {
    const { drawing, node, moreAt } = item;
    const id = `${drawing.id} ${node.depth} ${node.firstToken} ${moreAt ?? ""}`;
    const command = { command: PICK, title: "Select", arguments: [item] };
    if (moreAt !== undefined) return Object.assign(new vscode.TreeItem("more…"), { id, command });

    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    const { start, end } = node.range;
    const isRule = node.text === undefined;
    const text = node.text ?? previewOf(drawing.editor.document, node);
    const state = !isRule ? None : node.children ? Expanded : Collapsed;
    return Object.assign(new vscode.TreeItem(onOneLine(node.name), state), {
      id,
      command,
      description: text === node.name ? undefined : onOneLine(text),
      tooltip: `${start.line + 1}:${start.character + 1} to ${end.line + 1}:${end.character + 1}`,
      iconPath: new vscode.ThemeIcon(isRule ? "list-tree" : "symbol-key"),
    });
  }

  private async draw(editor?: vscode.TextEditor): Promise<void> {
    const { client } = this.server;
    const { caret } = this.follower;
    this.recolouring?.dispose();
    if (!this.view.visible) return;
    if (!editor || !client) {
      this.show(undefined, "Open a document that has a grammar.");
      return;
    }
    // The server asks for new colours whenever a grammar has changed.
    this.recolouring = client
      .getFeature("textDocument/semanticTokens")
      .getProvider(editor.document)
      ?.onDidChangeSemanticTokensEmitter.event(() => this.follower.refresh());
    const answer = await client.sendRequest(
      TreeRequest,
      client.code2ProtocolConverter.asTextDocumentPositionParams(editor.document, caret),
    );
    if (!answer) {
      this.show(undefined, "A tree needs a grammar with syntax rules, and some text.");
      return;
    }
    // What the user has opened stays open until there is something new to show.
    const [json, old] = [JSON.stringify(answer), this.root?.drawing];
    if (old?.editor === editor && old.caret === caret && old.json === json) return;
    const drawing = { id: ++this.drawings, editor, caret, json, version: answer.version };
    const { depth } = answer.node;
    let item: Item = { drawing, node: answer.node };
    this.show(item, depth > 0 ? `The ${depth} levels above are not shown.` : undefined);
    for (let inner; (inner = childHolding(item, answer.token));) item = inner;
    await this.reveal(item);
  }

  private show(root: Item | undefined, message: string | undefined): void {
    this.root = root;
    this.view.message = message;
    this.view.description = root?.drawing.editor.document.uri.path.split("/").at(-1);
    this.changed.fire(undefined);
  }

  private async reveal(item: Item): Promise<void> {
    if (this.view.visible) await this.view.reveal(item, { select: true, focus: false });
  }

  private async fetchChildren(item: Item, token: number): Promise<void> {
    const { client } = this.server;
    const { editor, version } = item.drawing;
    const answer = await client?.sendRequest(TreeRequest, {
      textDocument: client.code2ProtocolConverter.asTextDocumentIdentifier(editor.document),
      token,
      depth: item.node.depth,
    });
    if (answer?.version !== version) return;
    item.node.children = answer.node.children;
    item.children = undefined;
  }

  private async pick({ drawing, node, parent, moreAt }: Item): Promise<void> {
    if (drawing.version !== drawing.editor.document.version) return;
    if (moreAt === undefined || !parent) {
      this.follower.selectQuietly(node.range);
      return;
    }
    await this.fetchChildren(parent, moreAt);
    this.changed.fire(parent);
    const nearest = childHolding(parent, moreAt);
    if (nearest) await this.reveal(nearest);
  }
}

function childrenOf(parent: Item): Item[] {
  if (parent.children) return parent.children;
  const { drawing, node } = parent;
  const [first, last] = [node.children?.[0], node.children?.at(-1)];
  if (!node.children || !first || !last) return [];
  const more = (moreAt: number): Item => ({ drawing, node, parent, moreAt });
  return (parent.children = [
    ...(first.firstToken > node.firstToken ? [more(first.firstToken - 1)] : []),
    ...node.children.map((child) => ({ drawing, node: child, parent })),
    ...(last.endToken < node.endToken ? [more(last.endToken)] : []),
  ]);
}

function childHolding(parent: Item, token: number): Item | undefined {
  return childrenOf(parent).find(
    ({ node, moreAt }) => moreAt === undefined && node.firstToken <= token && token < node.endToken,
  );
}

function previewOf(document: vscode.TextDocument, { range: { start, end } }: TreeNode): string {
  const from = new vscode.Position(start.line, start.character);
  const whole = new vscode.Range(from, new vscode.Position(end.line, end.character));
  const most = new vscode.Range(
    from,
    document.positionAt(document.offsetAt(from) + PREVIEW_LENGTH),
  );
  return document.getText(whole.intersection(most) ?? most).replace(/\s+/g, " ");
}

function onOneLine(text: string): string {
  return text.replace(/\r\n?|\n/g, "↵");
}
