/** What search finds: the text from one heading to the next. */
export interface Passage {
  /** Its address. */
  id: string;
  heading: string;
  /** The title of its page, unless that is the heading. */
  page: string;
  text: string;
  /** The place of its group in the contents, from 0. Most readers want the early ones. */
  group: number;
}

export const passagesFile = "manual-passages.json";
