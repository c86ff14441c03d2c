/** Whether this page came in a course platform's package, which has no service worker and no first module. */
export function isPackaged(): boolean {
  return document.documentElement.hasAttribute("data-packaged");
}

/** The laboratory's address from a page beside it. A course platform serves files, and no folders. */
export function laboratoryPage(): string {
  return isPackaged() ? "index.html" : "./";
}
