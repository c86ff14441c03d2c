// What an embed needs before its solver is loaded: the line to its host, and the wait to be seen.
import { type Errand, elementFrame, isSealed, type Report, type Sealed, version } from "./messages";

const framed = window !== parent;
export const inElement = framed && window.name === elementFrame;
const embedded = framed && /[#&]embed=1\b/.test(location.hash);

export type Received = Sealed<Record<string, unknown>>;

/** The host's origin is unknown, and opaque if it is sandboxed. It hears only of what it shows itself. */
export function tell(message: Report | Errand, id?: unknown): void {
  if (framed) parent.postMessage({ saltus: version, ...message, ...(id !== undefined && { id }) }, "*");
}

export function listen(hear: (message: Received) => void): void {
  addEventListener("message", ({ source, data }) => {
    if (framed && source === parent && isSealed<Received>(data)) hear(data);
  });
}

const early: Received[] = [];
let obey = (command: Received): void => void early.push(command);
if (embedded) listen((message) => message.type !== "lend" && obey(message));

/** Hands over the host's commands, first those that came before the solver was ready. */
export function takeCommands(handler: (command: Received) => void): void {
  obey = handler;
  for (const command of early.splice(0)) handler(command);
}

/** Tells whenever an embed comes onto the screen or leaves it. */
export function watchSight(changed: (inSight: boolean) => void): IntersectionObserver {
  const observer = new IntersectionObserver((entries) => changed(entries.at(-1)?.isIntersecting ?? true));
  observer.observe(document.documentElement);
  return observer;
}

/** Resolves once an embed is on the screen. `loading="lazy"` alone starts frames that are screens away. */
export function seen(): Promise<void> {
  if (embedded) document.body.classList.add("embed");
  if (!embedded || inElement) return Promise.resolve();
  return new Promise((resolve) => {
    const observer = watchSight((inSight) => {
      if (!inSight) return;
      observer.disconnect();
      resolve();
    });
  });
}
