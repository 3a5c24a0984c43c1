// The syntax tree, opened down to the caret. Other rules get their children when they are opened.
import { clipped, counted, find, make, span } from "../dom";
import { OpenFile } from "../file";
import { TreeNode } from "../protocol";
import { onOneLine, Row, Rows } from "./rows";

export const FROM_TREE = "select.tree";
const INDENT_PIXELS = 12;
const PREVIEW_LENGTH = 80;

export class TreePanel {
  private readonly rows = new Rows(find("#tree"));

  async follow(file: OpenFile): Promise<void> {
    const answer = await file.ask("inkling/tree", { position: file.caret });
    if (answer === undefined) return;
    const depth = answer?.node.depth ?? 0;
    find("#tree-note").textContent = depth > 0 ? `below ${counted(depth, "level")}` : "";
    if (answer) {
      const isAtCaret = (node: TreeNode) =>
        node.text !== undefined && node.firstToken === answer.token;
      new Drawing(file, answer.node, this.rows).draw(isAtCaret);
    } else {
      this.rows.showMessage("A tree needs a grammar with syntax rules, and some text.");
    }
  }
}

/** One answer of the engine, as the user opens and closes its parts. */
class Drawing {
  private readonly version: number;
  /** For each row. A row that stands for children left out has none. */
  private nodes: (TreeNode | undefined)[] = [];
  private shown: Row[] = [];

  constructor(
    private readonly file: OpenFile,
    private readonly root: TreeNode,
    private readonly rows: Rows,
  ) {
    this.version = file.version;
  }

  draw(isCurrent: (node: TreeNode) => boolean): void {
    [this.nodes, this.shown] = [[], []];
    this.add(this.root);
    const current = this.nodes.findIndex((node) => node && isCurrent(node));
    this.rows.show(this.shown, current);
  }

  private add(node: TreeNode, parent?: TreeNode): void {
    this.nodes.push(node);
    this.shown.push(this.rowOf(node, parent));
    const [first, last] = [node.children?.[0], node.children?.at(-1)];
    if (first && first.firstToken > node.firstToken) this.addMore(node, first.firstToken - 1);
    for (const child of node.children ?? []) this.add(child, node);
    if (last && last.endToken < node.endToken) this.addMore(node, last.endToken);
  }

  private addMore(parent: TreeNode, token: number): void {
    const element = this.elementAt(parent.depth + 1, "more");
    element.append("more…");
    const isWanted = ({ depth, firstToken, endToken }: TreeNode) =>
      depth === parent.depth + 1 && firstToken <= token && token < endToken;
    const click = () => void this.open(parent, token, isWanted);
    this.nodes.push(undefined);
    this.shown.push({ element, click, keys: { Enter: click, " ": click, ArrowRight: click } });
  }

  private rowOf(node: TreeNode, parent?: TreeNode): Row {
    const { file } = this;
    const { from, to } = file.spanOf(node.range);
    const isRule = node.text === undefined;
    const element = this.elementAt(node.depth, isRule ? "rule" : "leaf");
    if (isRule) element.ariaExpanded = String(node.children !== undefined);
    const text = file.doc.sliceString(from, Math.min(to, from + PREVIEW_LENGTH + 1));
    // A literal is named by its text.
    if (isRule || node.name !== text) element.append(span("kind", clipped(node.name, 60)));
    if (!node.children) {
      const preview = clipped(text, PREVIEW_LENGTH);
      element.append(span("text", isRule ? preview.replace(/\s+/g, " ") : onOneLine(preview)));
    }

    const isThis = (other: TreeNode) => other === node;
    const open = () => {
      if (isRule && !node.children) void this.open(node, node.firstToken, isThis);
    };
    const close = () => {
      node.children = undefined;
      this.draw(isThis);
    };
    const toggle = node.children ? close : open;
    const goUp = () => parent && this.rows.visit(this.nodes.indexOf(parent));
    const goDown = () => this.rows.visit(this.nodes.indexOf(node) + 1);
    const twisty = make("span", { className: "twisty", ariaHidden: "true" });
    twisty.onclick = (event) => {
      event.stopPropagation();
      toggle();
    };
    element.prepend(twisty);
    return {
      element,
      visit: () => {
        if (file.version === this.version) file.select({ from, to }, FROM_TREE);
      },
      click: open,
      keys: {
        ArrowRight: node.children ? goDown : open,
        ArrowLeft: node.children ? close : goUp,
        " ": toggle,
        Enter: () => file.view.focus(),
      },
    };
  }

  private elementAt(depth: number, className: string): HTMLElement {
    const level = depth - this.root.depth;
    const ariaLevel = String(level + 1);
    const element = make("div", { className: `row ${className}`, role: "treeitem", ariaLevel });
    element.style.paddingLeft = `${6 + level * INDENT_PIXELS}px`;
    return element;
  }

  private async open(node: TreeNode, token: number, isCurrent: (node: TreeNode) => boolean) {
    const answer = await this.file.ask("inkling/tree", { token, depth: node.depth });
    // Another drawing may have taken over.
    if (!answer || !this.shown[0]?.element.isConnected) return;
    node.children = answer.node.children;
    this.draw(isCurrent);
  }
}
