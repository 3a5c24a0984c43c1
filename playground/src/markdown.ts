// Hovers and tips. HTML in them stays text, and they load no image.
import MarkdownIt from "markdown-it";

import { clipped, make } from "./dom";

const LONGEST = 4000;
const renderer = new MarkdownIt({ html: false }).disable("image");
renderer.validateLink = (address) => /^https?:\/\//i.test(address);

export function rendered(markdown: string): HTMLElement {
  const element = make("div", { className: "markdown" });
  element.innerHTML = renderer.render(clipped(markdown, LONGEST));
  for (const link of element.querySelectorAll("a")) {
    Object.assign(link, { target: "_blank", rel: "noreferrer" });
  }
  return element;
}
