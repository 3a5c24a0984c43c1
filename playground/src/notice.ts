// The one message that the page shows at a time.
import { clipped, find, make } from "./dom";

const PASSING_MS = 5000;
let timer: number | undefined;

export function dismissNotice(): void {
  clearTimeout(timer);
  find("#notice").replaceChildren();
}

function show(className: string, text: string, ...buttons: HTMLElement[]): void {
  dismissNotice();
  find("#notice").append(make("div", { className }, make("p", {}, clipped(text, 500)), ...buttons));
}

/** It goes by itself. */
export function tell(text: string): void {
  show("passing", text);
  timer = window.setTimeout(dismissNotice, PASSING_MS);
}

/** It stays until the user has dealt with it. */
export function warn(text: string, action?: { label: string; run: () => void }): void {
  const buttons = [make("button", { onclick: dismissNotice }, "Close")];
  if (action) {
    const onclick = () => {
      dismissNotice();
      action.run();
    };
    buttons.unshift(make("button", { onclick }, action.label));
  }
  show("warning", text, ...buttons);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
