// Colours for a lesson's text. They only guide the eye: ../outline.ts decides what a line is.
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

interface Place {
  /** In a fence, nothing is Markdown. */
  fenced: boolean;
  /** Whether lines of the form `key: value` are expected. */
  keyed: boolean;
  begun: boolean;
}

function lineStart(stream: StringStream, place: Place): string | undefined {
  const first = !place.begun;
  place.begun = true;
  if (stream.match(/^(```|~~~).*/)) {
    place.fenced = !place.fenced;
    place.keyed = /^\W+(plot|values)/.test(stream.string);
    return "meta";
  }
  if (place.keyed && stream.match(/^[\p{L}\d_-]+\s*:/u)) return "keyword";
  if (place.fenced) return undefined;
  if (stream.match(/^(:::.*|---$)/)) {
    place.keyed = first || /^:+\s*(predict|number|goal)/.test(stream.string);
    return "meta";
  }
  if (stream.match(/^#+ .*/)) return "heading";
  return stream.match(/^[-*] \[[ xX]\]/) ? "keyword" : undefined;
}

const tokens = StreamLanguage.define<Place>({
  startState: () => ({ fenced: false, keyed: false, begun: false }),
  blankLine(place) {
    place.keyed &&= place.fenced;
  },
  token(stream, place) {
    const opening = stream.sol() && lineStart(stream, place);
    if (opening) return opening;
    if (stream.match(/^\{\{[^{}]*\}\}/)) return "number";
    if (!place.fenced && stream.match(/^\{(when\s.*|otherwise)\}/)) return "keyword";
    if (!place.fenced && stream.match(/^(\$\$[^$]+\$\$|\$[^$\s][^$]*\$)/)) return "string";
    if (!stream.match(/^\\./)) stream.next();
    return null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.meta, class: "code-jump" },
  { tag: tags.keyword, class: "code-keyword" },
  { tag: tags.heading, class: "code-heading" },
  { tag: tags.number, class: "code-number" },
  { tag: tags.string, class: "code-function" },
]);

export const language = [tokens, syntaxHighlighting(colours)];
