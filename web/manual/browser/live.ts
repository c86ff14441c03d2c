// Plots an example in its place, on request. Nothing of the solver is fetched before that.
import { button, make } from "../../src/dom";

function loadElement(): Promise<unknown> {
  if (customElements.get("saltus-plot")) return Promise.resolve();
  return new Promise((resolve, reject) => {
    const script = make("script", { src: "saltus-plot.js" });
    script.addEventListener("load", resolve);
    script.addEventListener("error", reject);
    document.head.append(script);
  });
}

function offerPlot(figure: Element, opener: HTMLAnchorElement): void {
  const plot = make("saltus-plot" as "div", { link: opener.hash, title: "Live plot of the example" });
  const failure = make("p", { role: "alert" }, "The plot could not be loaded. Check the connection, and try again.");
  const show = (shown: boolean): void => {
    toggle.textContent = shown ? "Close the plot" : "Plot it here";
    if (shown) figure.append(plot);
    else plot.remove();
  };
  const act = (): void => {
    failure.remove();
    show(!plot.isConnected);
    loadElement().catch(() => {
      show(false);
      figure.append(failure);
    });
  };
  const toggle = button("Plot it here", act, { class: "action primary" });
  opener.before(toggle);
}

export function offerPlots(): void {
  for (const figure of document.querySelectorAll(".example")) {
    const opener = figure.querySelector<HTMLAnchorElement>(".actions a");
    if (opener) offerPlot(figure, opener);
  }
}
