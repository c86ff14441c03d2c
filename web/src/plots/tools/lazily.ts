import type { Control } from "../../controls/fields";
import { make } from "../../dom";
import { messageOf } from "../../text";

/** Stands in for a control whose code is loaded when it is first needed. */
export function lazily(loading: Promise<Control>): Control {
  const element = make("div", { class: "lazy", "aria-busy": "true" });
  let control: Control | undefined;
  loading
    .then((loaded) => {
      control = loaded;
      element.append(loaded.element);
      loaded.sync();
    })
    .catch((error) => element.append(`These controls could not be loaded. ${messageOf(error)}`))
    .finally(() => element.removeAttribute("aria-busy"));
  return { element, sync: () => control?.sync() };
}
