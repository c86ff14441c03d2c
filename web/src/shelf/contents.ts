// What the build writes about the built-in models, and the dialog reads.

export const contentsFile = "shelf/contents.json";

/** In pixels of the file. It is shown at about half of that. */
export const pictureSize = { width: 348, height: 224 };

export interface Shelved {
  name: string;
  title: string;
  /** Those of its paper, if it has one. A variant is “after” them. */
  authors?: string;
  /** By title. It stands under the first, unless another is chosen. */
  topics: string[];
  /** One plain sentence. */
  line: string;
  /** What else a search should find it by. */
  words: string;
}

export interface Contents {
  topics: string[];
  models: Shelved[];
  illustrated: boolean;
}

/** Its path in the site, without the theme and the extension. */
export function pictureOf(name: string): string {
  return `shelf/${name}`;
}
