// Light or dark: as the system has it, until the user picks the other.
const KEY = "inkling-theme";

export function offerThemes(button: HTMLElement): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const ofSystem = () => (system.matches ? "dark" : "light");
  let chosen = remembered((storage) => storage.getItem(KEY));
  const apply = () => {
    const theme = chosen ?? ofSystem();
    document.documentElement.dataset.theme = theme;
    button.ariaLabel = button.title = `Switch to the ${theme === "dark" ? "light" : "dark"} theme`;
  };
  button.onclick = () => {
    const next = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
    chosen = next === ofSystem() ? null : next;
    remembered((storage) => (chosen ? storage.setItem(KEY, chosen) : storage.removeItem(KEY)));
    apply();
  };
  system.onchange = apply;
  apply();
}

/** A browser may deny a page its storage. */
function remembered<Result>(use: (storage: Storage) => Result): Result | null {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}
