type Child = Node | string;

/** Makes an element. Strings among the children become text, never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export function byId(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`index.html has no element "${id}"`);
  return element;
}

/** Parses MathML or SVG from the solver, which has escaped the user's text in it. */
export function solverMarkup(markup: string): DocumentFragment {
  const template = make("template");
  template.innerHTML = markup;
  return template.content;
}

export function button(text: string, act: () => void, attributes: Record<string, string> = {}): HTMLButtonElement {
  const element = make("button", { type: "button", ...attributes }, text);
  element.addEventListener("click", act);
  return element;
}

/** Setting `hidden` to what it is already would have the styles worked out again. */
export function setHidden(element: HTMLElement, hidden: boolean): void {
  element.toggleAttribute("hidden", hidden);
}

/** Keeps the element's text node, since a new one has every `:has()` around it worked out again. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent === text) return;
  const { firstChild, lastChild } = element;
  if (text && firstChild instanceof Text && firstChild === lastChild) firstChild.data = text;
  else element.textContent = text;
}

/** Sets a custom property, unless it has that value: the browser would parse it even so. */
export function setVariable({ style }: HTMLElement, name: string, value: string): void {
  if (style.getPropertyValue(name) !== value) style.setProperty(name, value);
}

/**
 * Returns what says whether an element is waiting. It has a class once that has lasted for some milliseconds.
 * A delay in the styles would make an animation for each move of a slider.
 */
export function classAfter(element: HTMLElement, name: string, delay: number): (waiting: boolean) => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return (waiting) => {
    if (waiting) {
      timer ??= setTimeout(() => element.classList.add(name), delay);
    } else {
      clearTimeout(timer);
      timer = undefined;
      element.classList.toggle(name, false);
    }
  };
}
