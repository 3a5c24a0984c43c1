// A list that is one stop for Tab, and whose current row the arrow keys and the pointer move.
import { make } from "../dom";

export interface Row {
  element: HTMLElement;
  /** It has become the current row by the user's doing. */
  visit?: () => void;
  click?: () => void;
  /** By the name of a key. */
  keys?: Partial<Record<string, () => void>>;
}

const STEPS: Partial<Record<string, number>> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};

export class Rows {
  private rows: Row[] = [];
  private current = -1;

  constructor(private readonly list: HTMLElement) {
    list.onkeydown = (event) => {
      const [step, action] = [STEPS[event.key], this.rows[this.current]?.keys?.[event.key]];
      if (event.altKey || event.ctrlKey || event.metaKey || !(step ?? action)) return;
      event.preventDefault();
      if (step) this.visit(Math.max(0, Math.min(this.current + step, this.rows.length - 1)));
      else action?.();
    };
  }

  show(rows: Row[], current: number): void {
    this.rows = rows;
    rows.forEach((row, index) => {
      row.element.id = `${this.list.id}-${index}`;
      row.element.onclick = () => {
        this.visit(index);
        row.click?.();
      };
    });
    this.list.replaceChildren(...rows.map(({ element }) => element));
    this.moveTo(current);
  }

  showMessage(text: string): void {
    this.show([], -1);
    this.list.append(make("p", { className: "empty" }, text));
  }

  visit(index: number): void {
    this.moveTo(index);
    this.rows[index]?.visit?.();
  }

  private moveTo(index: number): void {
    this.rows[this.current]?.element.removeAttribute("aria-selected");
    this.current = index;
    const element = this.rows[index]?.element;
    this.list.setAttribute("aria-activedescendant", element?.id ?? "");
    if (!element) return;
    element.ariaSelected = "true";
    // Unlike scrollIntoView, this moves nothing but the list.
    const { list } = this;
    const room = Math.min(2 * element.offsetHeight, list.clientHeight / 3);
    const lowest = element.offsetTop + element.offsetHeight + room - list.clientHeight;
    list.scrollTop = Math.min(Math.max(list.scrollTop, lowest), element.offsetTop - room);
    const indent = parseFloat(element.style.paddingLeft) || 0;
    list.scrollLeft = Math.max(0, indent + 180 - list.clientWidth);
  }
}

/** Line ends and tabs are shown as signs, so that a text takes one line. */
export function onOneLine(text: string): string {
  return text.replaceAll("\n", "↵").replaceAll("\t", "⇥");
}
