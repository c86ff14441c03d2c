// A classic script on every page, which runs even where modules are refused.
import { make } from "./dom";
import { isMetered } from "./metered";
import { keepOffline } from "./offline";

if (location.protocol === "file:") {
  const advice = make("section", { class: "unserved", role: "alert" });
  advice.append(
    make("h1", {}, "Saltus needs a web server"),
    make("p", {}, "Browsers do not let a page that was opened as a file load its solver. In this folder, run"),
    make("pre", {}, "python3 -m http.server 8000"),
    make("p", {}, "and open http://localhost:8000. Or upload the folder to any static host."),
  );
  document.querySelector("main")?.replaceWith(advice);
} else if (!document.getElementById("plots") && !isMetered()) {
  // The laboratory waits until its own downloads are done.
  addEventListener("load", keepOffline);
}
