// The search field. Results take the place of the page's text, and the address keeps the query for Back.
import { byId, make } from "../../src/dom";
import type { Finder } from "./finder";

let finder: Promise<Finder> | undefined;

function loadFinder(): Promise<Finder> {
  finder ??= import("./finder").then(({ Finder }) => Finder.load());
  // A later search tries again.
  finder.catch(() => {
    finder = undefined;
  });
  return finder;
}

export function offerSearch(): void {
  const form = byId("manual-search");
  const field = form.querySelector("input");
  if (!field) return;
  const tally = make("p", { role: "status" });
  const list = make("ol");
  byId("manual-found").append(tally, list);

  const search = async (): Promise<void> => {
    const query = field.value.trim();
    document.body.classList.toggle("searching", query !== "");
    if (!query) return list.replaceChildren();
    if (!list.firstChild) tally.textContent = "Searching…";
    const items = await loadFinder().then(
      (finder) => finder.find(query),
      () => undefined,
    );
    if (query !== field.value.trim()) return;
    list.replaceChildren(...(items ?? []));
    if (!items) tally.textContent = "Search could not be loaded. Check the connection, and reload the page.";
    else if (items.length === 0) tally.textContent = `Nothing is found for “${query}”. Try fewer words, or others.`;
    else tally.textContent = `${items.length === 1 ? "One result" : `The best ${items.length} results`} for “${query}”`;
  };
  const follow = (): void => {
    field.value = new URLSearchParams(location.search).get("q") ?? "";
    void search();
  };

  field.addEventListener("focus", loadFinder, { once: true });
  field.addEventListener("input", () => {
    const query = field.value.trim() && `?${new URLSearchParams({ q: field.value })}`;
    void search();
    if (form.closest(".side")) scrollTo({ top: 0 });
    history.replaceState(null, "", location.pathname + query);
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void search().then(() => list.querySelector("a")?.focus());
  });
  addEventListener("popstate", follow);
  follow();
}
