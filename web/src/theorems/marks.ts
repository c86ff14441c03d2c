import { button, make } from "../dom";
import type { SliderMark } from "../solver/protocol";
import type { Store } from "../store";
import { scripted } from "../text";

/** The share of a slider's length that a letter of a label takes, and the gap between labels. */
const [letter, gap] = [0.036, 0.025];
/** The least share for a label, which keeps it large enough to press. */
const target = 0.15;

/** Sets marks under the sliders in an element. Those beyond a slider's ends are left out. */
export function showMarks(sliders: HTMLElement, store: Store, marks: SliderMark[]): void {
  for (const { name, min, max } of store.model.parameters) {
    const slider = sliders.querySelector<HTMLElement>(`.slider[data-name="${CSS.escape(name)}"]`);
    const own = marks.filter(({ param }) => param === name);
    // The strip stays once it is there, so that no slider moves away under the pointer.
    let strip = slider?.querySelector<HTMLElement>(".marks");
    if (!strip && own.length > 0) strip = slider?.appendChild(make("div", { class: "marks" }));
    const within = own.filter(({ value }) => value >= min && value <= max).sort((a, b) => a.value - b.value);
    const key = JSON.stringify(within);
    if (!strip || strip.dataset.shown === key) continue;
    strip.dataset.shown = key;
    const shares = within.map(({ value }) => (value - min) / (max - min));
    const places = spread(
      shares,
      within.map(({ label }) => Math.max(letter * [...label].length + gap, target)),
    );
    const at = (element: HTMLElement, share = 0): HTMLElement => {
      element.style.setProperty("--at", String(share));
      return element;
    };
    const items = within.flatMap(({ value, label, text }, index) => {
      const meaning = `${label} = ${Number(value.toPrecision(5))}: ${text}`;
      const go = (): void => store.commit({ set: { ...store.state.set, [name]: value } });
      const link = button("", go, { title: meaning });
      link.append(...scripted(label));
      link.ariaLabel = `Go to ${link.textContent}${meaning.slice(label.length)}`;
      return [at(make("span", { class: "tick" }), shares[index]), at(link, places[index])];
    });
    strip.replaceChildren(...items);
  }
}

/** Moves labels of the given widths apart, in order, and keeps them between 0 and 1. */
function spread(centres: number[], widths: number[]): number[] {
  const places = [...centres];
  const room = (index: number): number => ((widths[index] ?? 0) + (widths[index + 1] ?? 0)) / 2;
  for (let i = 1; i < places.length; i++) places[i] = Math.max(places[i] ?? 0, (places[i - 1] ?? 0) + room(i - 1));
  for (let i = places.length - 1; i >= 0; i--) {
    const next = places[i + 1];
    places[i] = Math.min(places[i] ?? 0, next === undefined ? 1 : next - room(i));
  }
  return places;
}
