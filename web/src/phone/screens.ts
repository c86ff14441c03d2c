// The sizes at which the layout changes. The styles have the same numbers.

/** There is no room for the sidebar, so the sliders go into the dock. */
export const narrow = matchMedia("(width < 900px)");

/** There is room for only one plot across. */
export const phone = matchMedia("(width < 600px)");

export const finger = matchMedia("(pointer: coarse)");
