// The script of a package's first page: shows its lesson, and keeps the progress on the course platform.
import { byId } from "../../dom";
import { download } from "../../download";
import { hashOf } from "../../hash";
import { messageOf } from "../../text";
import { browserStore, type Score } from "../progress";
import { type Options, showLesson } from "../show";
import { pageSolver } from "../solver";
import { findApi } from "./api";
import { lessonFile } from "./manifest";
import { Session } from "./session";

/** How long a change that leaves the score alone waits for the next, in milliseconds. Typing a name makes many. */
const lull = 1000;
const seeds = 999_999;

const [standing, problem, unsent] = [byId("standing"), byId("problem"), byId("unsent")];

function begin(): Session | undefined {
  const advice = "your score is not reported, and your progress stays in this browser. Save the report to hand it in.";
  const api = findApi(window);
  try {
    if (api) return new Session(api);
    problem.textContent = `No course platform was found, so ${advice}`;
  } catch (error) {
    problem.textContent = `The course platform did not let the lesson begin (${(error as Error).message}). Leave it, and enter it again from your course. Until then ${advice}`;
  }
  return undefined;
}

/** Each answer is committed at once, since a platform may not hear a page that is closing. */
function reportingTo(session: Session): (score: Score) => void {
  let told = "";
  let waiting: ReturnType<typeof setTimeout> | undefined;
  return (score) => {
    session.report(score);
    clearTimeout(waiting);
    if (JSON.stringify(score) === told) waiting = setTimeout(() => session.commit(), lull);
    else session.commit();
    told = JSON.stringify(score);
  };
}

function attend(session: Session): void {
  session.onCommit = (refusal) => {
    const warning = `The course platform has not taken your latest work (${refusal}). It is sent again with your next answer. Save the report before you leave.`;
    if (!refusal || unsent.textContent !== warning) unsent.textContent = refusal ? warning : "";
  };
  addEventListener("visibilitychange", () => document.hidden && session.commit());
  addEventListener("pagehide", () => session.end());
  // A page that Back brings out of the browser's cache has ended its session.
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  standing.textContent = session.counts
    ? "Your work is saved on the course platform as you go, and your best score counts."
    : "This is a review. You may try anything, but nothing is saved, and your grade stays as it is.";
}

function keeping(session: Session | undefined): Omit<Options, "solver"> {
  if (!session) return { store: browserStore(`own.${hashOf(document.title).toString(36)}`) };
  const seed = session.studentId ? 1 + (hashOf(session.studentId) % seeds) : undefined;
  return { store: session, seed, onScore: reportingTo(session) };
}

/** Following a link in this frame would end the session. */
function openElsewhere({ target }: MouseEvent): void {
  const link = target instanceof Element && target.closest<HTMLAnchorElement>("a[href]:not([target], [download])");
  if (link) Object.assign(link, { href: `lesson.html${link.hash}`, target: "_blank" });
}

async function launch(): Promise<void> {
  const session = begin();
  if (session) attend(session);
  const text = await (await download(`../${lessonFile}`)).text();
  showLesson(byId("lesson"), text, { solver: pageSolver(), ...keeping(session) });
}

addEventListener("click", openElsewhere);
launch().catch((error) => {
  problem.textContent = `The lesson could not be opened. ${messageOf(error)}`;
});
