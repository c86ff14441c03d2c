// The tools that say what a study varies, and between which ends.
import { type Control, choice, group, labelled, numberField } from "../../controls/fields";
import { make } from "../../dom";
import { type Tool, views } from "../../generated";
import { planeRange, type State, startPlane, withSwept } from "../../state";
import { withoutZoom } from "../views";
import { entriesOf, type ToolContext, withLabel } from "./context";

type Suffix = "" | "2";

const sweeping = views.filter(({ swept }) => swept > 0);

function ends(context: ToolContext, suffix: Suffix, name: string): Control[] {
  const { store } = context;
  return (["from", "to"] as const).map((end) => {
    const get = (): number => planeRange(store.state, store.model)[`${end}${suffix}`];
    const set = (value: number): void => store.commit({ [`${end}${suffix}`]: value });
    return labelled(end, numberField(context, `${name} ${end}`, get, set));
  });
}

function parameter({ store }: ToolContext, suffix: Suffix, name: string, choose: (name: string) => void): Control {
  const get = (): string => planeRange(store.state, store.model)[`param${suffix}`];
  return choice(name, entriesOf(store.model.parameters), get, choose);
}

/** One parameter and its range. */
export function sweptRange(context: ToolContext, tool: Tool): Control[] {
  const { store } = context;
  const choose = (name: string): void =>
    store.commit({ ...withoutZoom(store.state, ...sweeping), ...withSwept(store.state, store.model, name) });
  return [
    withLabel(tool, parameter(context, "", "Swept parameter", choose)),
    group(make("div", { class: "field" }), ends(context, "", tool.name)),
  ];
}

/** Two parameters and their ranges. */
export function sweptPlane(context: ToolContext, tool: Tool): Control[] {
  const { store } = context;
  const choose = (suffix: Suffix, name: string): void => {
    const { param, from, to, param2, from2, to2 } = planeRange(store.state, store.model);
    const swapped: State = { param: param2, from: from2, to: to2, param2: param, from2: from, to2: to };
    const chosen = suffix
      ? { param2: name, from2: undefined, to2: undefined }
      : withSwept(store.state, store.model, name);
    // Choosing what the other axis shows swaps the two.
    const swaps = name === (suffix ? param : param2);
    store.commit({ ...((swaps || !suffix) && withoutZoom(store.state, ...sweeping)), ...(swaps ? swapped : chosen) });
  };
  const axis = (suffix: Suffix, word: string): Control =>
    group(make("div", { class: "field" }), [
      labelled(
        word,
        parameter(context, suffix, `Parameter ${word}`, (name) => choose(suffix, name)),
      ),
      ...ends(context, suffix, `${tool.name} ${word}`),
    ]);
  return [axis("", "across"), axis("2", "up")];
}

/** The two variables whose start values vary. */
export function startsPlane({ store }: ToolContext, tool: Tool): Control[] {
  if (store.model.states.length <= 2) return [];
  const shown = (): string[] => startPlane(store.state, store.model);
  const choose = (index: number, name: string): void => {
    const old = shown();
    const plane = old.map((other) => (other === name ? (old[index] ?? "") : other));
    plane[index] = name;
    store.commit({ plane });
  };
  return ["across", "up"].map((word, index) => {
    const get = (): string => shown()[index] ?? "";
    return labelled(
      word,
      choice(`${tool.name} ${word}`, entriesOf(store.model.states), get, (name) => choose(index, name)),
    );
  });
}
