import { button, make, solverMarkup } from "../dom";
import type { Summary } from "../solver/protocol";
import { mostStarts, startsOf, valueIn, withNewStart, withStart } from "../state";
import { type Context, type Control, group, labelled, numberField } from "./fields";

/** A row of fields for each trajectory. What a start leaves out is shown as the solver found it. */
export function starts(context: Context, summary: () => Summary | undefined): Control {
  const { store } = context;
  const list = make("div");
  const add = button("Add a start", () => store.commit(withNewStart(store.state, {})), { class: "quiet" });
  let rows: Control[] = [];

  const row = (index: number, alone: boolean): Control => {
    const fields = store.model.states.map(({ name, mathml }) => {
      const get = (): number | undefined =>
        valueIn(store.state.starts?.[index], name) ?? valueIn(summary()?.starts[index]?.state, name);
      const set = (value: number): void => store.commit(withStart(store.state, index, { [name]: value }));
      return labelled(solverMarkup(mathml), numberField(context, `${name} at start ${index + 1}`, get, set));
    });
    const values = group(make("div", { class: "fields" }), fields);
    const swatch = make("span", { class: "swatch" });
    const element = make("div", { class: "start" }, swatch, values.element);
    const remove = (): void => {
      store.commit({ starts: startsOf(store.state).toSpliced(index, 1) });
      add.focus();
    };
    if (!alone) element.append(button("×", remove, { class: "icon", "aria-label": `Remove start ${index + 1}` }));
    return {
      element,
      sync() {
        values.sync();
        swatch.style.color = summary()?.starts[index]?.color ?? "";
      },
    };
  };

  return {
    element: make("div", {}, list, add),
    sync() {
      const count = startsOf(store.state).length;
      if (count !== rows.length) {
        rows = Array.from({ length: count }, (_, index) => row(index, count === 1));
        list.replaceChildren(...rows.map(({ element }) => element));
      }
      add.disabled = count >= mostStarts;
      for (const { sync } of rows) sync();
    },
  };
}
