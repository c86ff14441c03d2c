// The controls of the chart and of the basins.
import { type Control, choice, group, labelled, numberField, optionalCount } from "../controls/fields";
import { make } from "../dom";
import { basinAxes, chartRange, type State, withSwept } from "../state";
import { measures } from "./study-tools";
import { options, type ToolContext, withoutZoom } from "./tools";

export function chartTools({ store }: ToolContext): Control[] {
  const color = choice(
    "Colour of the chart",
    [["order", "order"], ...measures(store.model)],
    () => store.state.color ?? "order",
    (key) => store.commit({ color: key }),
  );
  color.element.classList.add("words");
  return [labelled("colour", color)];
}

export function chartAxes(context: ToolContext): Control[] {
  const { store } = context;
  const range = (): ReturnType<typeof chartRange> => chartRange(store.state, store.model);
  const choose = (side: "" | "2", name: string): void => {
    const { param, from, to, param2, from2, to2 } = range();
    const swapped: State = { param: param2, from: from2, to: to2, param2: param, from2: from, to2: to };
    const chosen = side
      ? { param2: name, from2: undefined, to2: undefined }
      : withSwept(store.state, store.model, name);
    // Choosing what the other axis shows swaps the two.
    const swaps = name === (side ? param : param2);
    store.commit({ ...((swaps || !side) && withoutZoom(store.state, "diagram")), ...(swaps ? swapped : chosen) });
  };
  const axis = (side: "" | "2", word: string): Control => {
    const end = (key: "from" | "to"): Control =>
      numberField(
        context,
        `Chart ${word} ${key}`,
        () => range()[`${key}${side}`],
        (value) => store.commit({ [`${key}${side}`]: value }),
      );
    const parameter = choice(
      `Parameter ${word}`,
      options(store.model.parameters),
      () => range()[`param${side}`],
      (name) => choose(side, name),
    );
    return group(make("div", { class: "field" }), [
      labelled(word, parameter),
      labelled("from", end("from")),
      labelled("to", end("to")),
    ]);
  };
  return store.model.parameters.length < 2 ? [] : [axis("", "across"), axis("2", "up"), ...cellTools(context)];
}

export function cellTools(context: ToolContext): Control[] {
  return [labelled("cells", optionalCount(context, "cells", "Cells along a side"))];
}

export function basinTools({ store }: ToolContext): Control[] {
  if (store.model.states.length <= 2) return [];
  const shown = (): string[] => basinAxes(store.state, store.model);
  return ["across", "up"].map((word, index) =>
    labelled(
      word,
      choice(
        `Start value ${word}`,
        options(store.model.states),
        () => shown()[index] ?? "",
        (name) => {
          const old = shown();
          const plane = old.map((other) => (other === name ? (old[index] ?? "") : other));
          plane[index] = name;
          store.commit({ plane });
        },
      ),
    ),
  );
}
