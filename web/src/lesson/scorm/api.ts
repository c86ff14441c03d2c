/** What a course platform offers under SCORM 1.2. Some answer with a boolean or a number in place of its text. */
export interface Api {
  LMSInitialize(nothing: ""): unknown;
  LMSGetValue(element: string): unknown;
  LMSSetValue(element: string, value: string): unknown;
  LMSCommit(nothing: ""): unknown;
  LMSFinish(nothing: ""): unknown;
  LMSGetLastError(): unknown;
  LMSGetErrorString(code: string): unknown;
}

/** The nearest API in the frames round a window, or else round a window that opened one of them. */
export function findApi(start: Window): Api | undefined {
  // A set is iterated through what is added on the way, and ends a ring of openers.
  const windows = new Set(framesRound(start));
  for (const candidate of windows) {
    const api = apiOf(candidate);
    if (api) return api;
    if (candidate.opener) for (const frame of framesRound(candidate.opener)) windows.add(frame);
  }
  return undefined;
}

function framesRound(inner: Window): Window[] {
  // A closed window has no parent.
  return inner.parent && inner.parent !== inner ? [inner, ...framesRound(inner.parent)] : [inner];
}

function apiOf(candidate: Window & { API?: Api }): Api | undefined {
  try {
    return candidate.API?.LMSInitialize ? candidate.API : undefined;
  } catch {
    // A frame of another origin may stand between the lesson and the platform.
    return undefined;
  }
}
