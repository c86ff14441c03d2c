import { tex } from "@mdit/plugin-tex";
import MarkdownIt from "markdown-it";
import temml from "temml";

/** Markdown with $formulas$, for lessons and the manual. HTML in the text stays text, and a link runs no script. */
export function markdown(): MarkdownIt {
  const parser = new MarkdownIt({ html: false });
  const render = (formula: string, displayMode: boolean): string => {
    try {
      return temml.renderToString(formula, { displayMode, throwOnError: true, maxSize: [20, 200] });
    } catch (error) {
      const { escapeHtml } = parser.utils;
      return `<code class="faulty-formula" title="${escapeHtml(String(error))}">${escapeHtml(formula)}</code>`;
    }
  };
  return parser.use(tex, { render });
}
