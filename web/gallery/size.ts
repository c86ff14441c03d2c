/** A thumbnail is drawn at this size in CSS pixels, of `ratio` pixels each, and shown a little smaller. */
export const size = { width: 380, height: 280, ratio: 1.5 };
