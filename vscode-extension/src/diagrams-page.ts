// The web page that shows railroad diagrams.

export type ToPage =
  | { rules: { name: string; svg?: string }[]; current: number }
  | { isStale: true }
  | { message: string };
export type FromPage = { width: number } | { goTo: string };

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const STYLE = `
  body { padding: 0 8px; }
  main.stale { opacity: 0.5; }
  section { padding: 6px 10px; border-left: 2px solid transparent; overflow-x: auto; }
  section.current { border-color: var(--vscode-focusBorder); }
  button { display: block; margin: 4px 0; padding: 0; border: 0; background: none; color: inherit;
    font: bold 13px var(--vscode-editor-font-family); cursor: pointer; }
  svg { color: var(--vscode-descriptionForeground); font-family: var(--vscode-editor-font-family); }
  text { white-space: pre; }
  g { stroke: currentColor; }
  rect { fill: currentColor; fill-opacity: 0.08; stroke-width: 1; }
  .rule { color: var(--vscode-textLink-foreground); }
  .token { color: var(--vscode-symbolIcon-classForeground); }
  .literal { color: var(--vscode-foreground); }
  .link { cursor: pointer; }
  .link:hover rect { fill-opacity: 0.25; }
`;

/** Its source is the page's script, so it can use nothing else of this file. */
function runPage(): void {
  const host = acquireVsCodeApi();
  const main = document.body.appendChild(document.createElement("main"));
  const reportWidth = () => host.postMessage({ width: Math.max(0, innerWidth - 56) });
  const link = (element: HTMLElement | SVGElement, goTo: string) => {
    element.classList.add("link");
    element.onclick = () => host.postMessage({ goTo });
  };
  const buttonFor = (label: string, name: string) => {
    const button = document.createElement("button");
    button.textContent = label;
    link(button, name);
    return button;
  };
  let shown = "";

  addEventListener("resize", reportWidth);
  addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
    main.classList.toggle("stale", "isStale" in data);
    if ("message" in data) main.textContent = shown = data.message;
    if (!("rules" in data) || JSON.stringify(data) === shown) return;
    shown = JSON.stringify(data);
    const { rules, current } = data;
    const names = new Set(rules.map(({ name }) => name));
    const sections = rules.flatMap(({ name, svg }, index) => {
      const isNextToDrawn = rules[index - 1]?.svg ?? rules[index + 1]?.svg;
      if (!svg && !isNextToDrawn) return [];
      const section = document.createElement("section");
      section.classList.toggle("current", index === current);
      // The server has escaped the grammar's text.
      section.innerHTML = svg ?? "";
      section.prepend(buttonFor(svg ? name : "More…", name));
      for (const box of section.querySelectorAll<SVGElement>("[data-name]")) {
        if (names.has(box.dataset.name ?? "")) link(box, box.dataset.name ?? "");
      }
      return [section];
    });
    const hadFocus = main.contains(document.activeElement);
    main.replaceChildren(...sections);
    main.querySelector(".current")?.scrollIntoView({ block: "nearest" });
    if (hadFocus) main.querySelector<HTMLElement>(".current button")?.focus();
  });
  reportWidth();
}

export function diagramsPage(): string {
  const nonce = crypto.randomUUID();
  const policy = `default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta http-equiv="Content-Security-Policy" content="${policy}">
<style nonce="${nonce}">${STYLE}</style>
</head>
<body><script nonce="${nonce}">(${runPage.toString()})()</script></body>
</html>`;
}
