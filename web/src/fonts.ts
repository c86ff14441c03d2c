/** Safari sends no "loadingdone". Call this after a change that may need a font, and the event comes all the same. */
export function announceFonts(): void {
  const { fonts } = document;
  // It is layout that asks for a font.
  document.body.getBoundingClientRect();
  void fonts.ready.then(() => fonts.dispatchEvent(new Event("loadingdone")));
}
