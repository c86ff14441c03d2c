// The course's contents, which the build has written into lesson.html.
import { byId } from "../dom";
import { browserStore, storedScore } from "./progress";

export interface Listed {
  name: string;
  title: string;
  link: HTMLAnchorElement;
}

export const course: Listed[] = [...byId("course").querySelectorAll<HTMLAnchorElement>("a")].map((link) => ({
  name: link.hash.replace("#lesson=", ""),
  title: link.querySelector(".title")?.textContent ?? "",
  link,
}));

export function showScores(): void {
  for (const { name, link } of course) {
    const [score, label] = [storedScore(browserStore(name)), link.querySelector(".worth")];
    link.dataset.standing = score?.finished ? "finished" : "";
    if (label) label.textContent = score ? `${score.score} of ${score.most}${score.finished ? "" : " so far"}` : "";
  }
}
