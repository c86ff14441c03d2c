/** What search finds: the text from one heading to the next. */
export interface Passage {
  /** Its address. */
  id: string;
  heading: string;
  /** The title of its page, unless that is the heading. */
  page: string;
  text: string;
}

export const passagesFile = "manual-passages.json";
