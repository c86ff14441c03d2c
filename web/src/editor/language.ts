import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { HighlightStyle, StreamLanguage, syntaxHighlighting, syntaxTree } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import { definedIn, functions, isKeywordAt, name, openers, reserved, settings } from "./words";

const leadingName = new RegExp(`^${name.source}`, "u");

export const tokens = StreamLanguage.define({
  languageData: { commentTokens: { line: "#" } },
  token(stream) {
    if (stream.match(/^#.*/)) return "comment";
    if (stream.match(/^(?:"[^"]*"?|[“„][^"“”]*["“”]?)/)) return "string";
    if (stream.match(/^(?:\d+\.?\d*|\.\d+)(?:e[+−-]?\d+)?/i)) return "number";
    if (stream.match(/^(?:->|[→↦Δ])/)) return "operator";
    if (!stream.match(leadingName)) {
      stream.next();
      return null;
    }
    const word = stream.current();
    const before = stream.string.slice(Math.max(0, stream.start - 400), stream.start);
    const after = stream.string.slice(stream.pos, stream.pos + 40);
    if (reserved.includes(word) || isKeywordAt(word, before, after)) return "keyword";
    return functions.has(word) ? "variableName.standard" : null;
  },
});

export const colours = HighlightStyle.define([
  { tag: tags.comment, class: "code-comment" },
  { tag: tags.string, class: "code-label" },
  { tag: tags.number, class: "code-number" },
  { tag: tags.operator, class: "code-jump" },
  { tag: tags.keyword, class: "code-keyword" },
  { tag: tags.standard(tags.variableName), class: "code-function" },
]);

const phrases: Record<string, string> = { rises: "rises to", falls: "falls to", randomly: "randomly at rate" };

const builtIn: Completion[] = [
  ...[...reserved, ...openers, ...settings, "stop", "pi"].map((word) => ({
    label: word,
    apply: phrases[word] ?? word,
  })),
  ...[...functions].map(([label, usage]) => ({ label, detail: `(${usage})`, apply: `${label}(` })),
];

function complete(context: CompletionContext): CompletionResult | null {
  if (/comment|string/.test(syntaxTree(context.state).resolveInner(context.pos, -1).name)) return null;
  const { from, text } = context.matchBefore(new RegExp(`${name.source}$`, "u")) ?? { from: context.pos, text: "" };
  const own = definedIn(context.state.doc.toString());
  const options = [
    ...[...own].map(([label, detail]) => ({ label, detail })),
    ...builtIn.filter(({ label }) => !own.has(label)),
  ].filter(({ label }) => label.startsWith(text));
  // The list takes over the arrow keys, so it does not open unasked after what may be a whole name.
  const whole = text.length < 2 || options.some(({ label }) => label === text);
  return whole && !context.explicit ? null : { from, options, filter: false };
}

/** Enter takes only a completion that the arrow keys have chosen: `beta` may be a new name beside `beta0`. */
const completion = autocompletion({ override: [complete], icons: false, selectOnOpen: false });

/** Colours and completion for a model's text. */
export const language = [tokens, syntaxHighlighting(colours), completion];
