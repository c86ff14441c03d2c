/** Lets a button show and hide the menu that follows it in their common parent. Returns what closes the menu. */
export function dropdown(opener: HTMLElement, menu: HTMLElement): () => void {
  const within = (target: EventTarget | null): boolean =>
    target instanceof Node && (opener.contains(target) || menu.contains(target));
  const show = (open: boolean): void => {
    menu.hidden = !open;
    opener.ariaExpanded = String(open);
  };
  const close = (): void => {
    if (menu.hidden) return;
    opener.focus({ preventScroll: true });
    show(false);
  };
  show(false);
  opener.setAttribute("aria-controls", menu.id);
  opener.addEventListener("click", () => show(opener.ariaExpanded === "false"));
  // Safari gives a pressed button no focus, so the key may arrive anywhere.
  addEventListener("keydown", ({ key }) => key === "Escape" && close());
  for (const type of ["pointerdown", "focusin"]) {
    addEventListener(type, ({ target }) => menu.hidden || within(target) || show(false), { capture: true });
  }
  return close;
}
