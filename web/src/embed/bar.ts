import { button, byId, make } from "../dom";

/** Gathers under an embed's sliders all that would part them from the plots, and folds the plots' own tools away. */
export function bottomBar(): void {
  const unfold = (): void => {
    tools.ariaExpanded = String(document.body.classList.toggle("tooled"));
  };
  const tools = button("Tools", unfold, { "aria-expanded": "false", "aria-controls": "plots" });
  const link = byId("full-page");
  const bar = make("div", { id: "bar" });
  link.before(bar, byId("comparison"));
  bar.append(byId("play").parentElement ?? "", tools, byId("numbers"), link);
}
