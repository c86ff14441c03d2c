/** Whether this page came in a course platform's package, which has no service worker and no first module. */
export function isPackaged(): boolean {
  return document.documentElement.hasAttribute("data-packaged");
}
