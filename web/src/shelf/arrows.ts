// Arrow keys among cards, which lie in several grids of changing width.

/** The nearest card in the next row down (1) or up (−1). */
function inNextRow(cards: HTMLElement[], from: HTMLElement, direction: number): HTMLElement | undefined {
  const here = from.getBoundingClientRect();
  const beyond = cards.flatMap((card) => {
    const { top, left } = card.getBoundingClientRect();
    const ahead = Math.round(direction * (top - here.top));
    return ahead > 0 ? { card, ahead, aside: Math.abs(left - here.left) } : [];
  });
  return beyond.sort((a, b) => a.ahead - b.ahead || a.aside - b.aside)[0]?.card;
}

/** Down leads from the field to the cards, and Up from their first row back. */
export function followArrows(field: HTMLElement, list: HTMLElement): void {
  const all = (): HTMLElement[] => [...list.querySelectorAll<HTMLElement>(".card")];
  field.addEventListener("keydown", (event) => {
    if (event.key !== "ArrowDown" || event.isComposing) return;
    event.preventDefault();
    all()[0]?.focus();
  });
  list.addEventListener("keydown", (event) => {
    const cards = all();
    const index = cards.indexOf(event.target as HTMLElement);
    const from = cards[index];
    if (!from || event.altKey || event.ctrlKey || event.metaKey) return;
    const moves: Record<string, () => HTMLElement | undefined> = {
      ArrowLeft: () => cards[index - 1],
      ArrowRight: () => cards[index + 1],
      ArrowUp: () => inNextRow(cards, from, -1) ?? field,
      ArrowDown: () => inNextRow(cards, from, 1),
      Home: () => cards[0],
      End: () => cards.at(-1),
    };
    const next = moves[event.key]?.();
    if (!next) return;
    event.preventDefault();
    next.focus();
  });
}
