import { make, setHidden } from "../dom";
import { Tables } from "../plots/tables";
import type { Summary } from "../solver/protocol";

/** A sample of a setting's curve, as in the plots' legend. The page's own setting is number 0. */
export function settingKey(number: number): HTMLElement {
  return make("span", { class: "setting-key", "data-badge": String(number) });
}

/** Returns what shows the table of compared settings in an element, or hides that. */
export function comparisonTable(element: HTMLElement): (comparison: Summary["comparison"], folded: boolean) => void {
  const tables = new Tables(() => undefined);
  element.append(tables.element);
  return (comparison, folded) => {
    setHidden(element, !comparison);
    tables.show(comparison && [{ ...comparison.table, folded }]);
    const heads = [...element.querySelectorAll("thead th")].slice(1);
    for (const [index, { color }] of comparison?.settings.entries() ?? []) {
      const key = heads[index]?.querySelector<HTMLElement>(".setting-key") ?? settingKey(index);
      key.style.color = color;
      heads[index]?.prepend(key);
    }
  };
}
