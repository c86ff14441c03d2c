import { byId, make } from "../dom";
import { isMap, isRandom } from "../kinds";
import { narrow, phone } from "../phone/screens";
import type { Summary } from "../solver/protocol";
import { defaultsOf, type Model } from "../state";
import { equations, showDerived } from "./equations";
import { type Context, type Control, group, labelled, numberField, optionalCount } from "./fields";
import { parameters } from "./parameters";
import { seedField } from "./seed";
import { starts } from "./starts";

/** The model's title and all that stands beside the plots. Returns what brings them up to date. */
export function sidebar(context: Context, summary: () => Summary | undefined): () => void {
  const { store } = context;
  const showEquations = equations(byId("equations"));
  let built: { request: Model["request"]; sliders: string; controls: Control[] } | undefined;
  let comparing = false;

  const setting = (key: "until" | "transient" | "keep", text: string): Control => {
    const set = (value: number): void => {
      if (key === "until" || (Number.isSafeInteger(value) && value >= 0)) store.commit({ [key]: value });
      else context.notices.show("input", [`${text} must be a whole number.`]);
    };
    return labelled(
      text,
      numberField(context, text, () => store.state[key] ?? defaultsOf(store.state, store.model)[key], set),
    );
  };

  const build = (model: Model): Control[] => {
    document.title = `${model.title || "Untitled model"} · Saltus`;
    byId("title").textContent = model.title || "Untitled model";
    byId("about").textContent = model.about;
    byId("citation").textContent = model.citation;
    showEquations(model);
    const controls = {
      parameters: parameters(context),
      starts: starts(context, summary),
      "run-length": group(make("div"), [
        setting("until", isMap(model) ? "Run until generation" : "Run until time"),
        ...(isRandom(model) ? [seedField(context)] : []),
      ]),
      "sweep-size": group(make("div"), [
        labelled("Columns", optionalCount(context, "points", "Columns")),
        setting("transient", "Returns dropped"),
        setting("keep", "Returns kept"),
      ]),
    };
    for (const [id, { element }] of Object.entries(controls)) byId(id).replaceChildren(element);
    return Object.values(controls);
  };

  const syncControls = (): void => {
    for (const { sync } of built?.controls ?? []) sync();
  };
  for (const screen of [narrow, phone]) screen.addEventListener("change", syncControls);

  return () => {
    const { model, state } = store;
    const sliders = JSON.stringify([state.embed, state.controls]);
    // An edit may keep the model's object, but never its request.
    const { request } = model;
    if (built?.request !== request || built.sliders !== sliders) built = { request, sliders, controls: build(model) };
    syncControls();
    // A fold opens when it comes to hold a setting, and is the reader's to close.
    const inUse = Boolean(state.compared?.length);
    if (inUse && !comparing) byId("compare").setAttribute("open", "");
    comparing = inUse;
    showDerived(byId("equations"), summary()?.derived);
  };
}
