/** Markup that is safe to put in a page as it is. */
export class Html {
  constructor(readonly markup: string) {}
}

type Fragment = Html | string | number | Fragment[];

function markupOf(fragment: Fragment): string {
  if (fragment instanceof Html) return fragment.markup;
  if (Array.isArray(fragment)) return fragment.map(markupOf).join('');
  return String(fragment).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template in which whatever is not itself Html stays text. */
export function html(parts: TemplateStringsArray, ...fragments: Fragment[]): Html {
  // The template's own indentation would be most of a large page.
  return new Html(
    String.raw({ raw: parts.map((part) => part.replace(/\n\s+/g, '\n')) }, ...fragments.map(markupOf)),
  );
}

/** Data for the page's scripts. With no `<` in it, nothing can close the element. */
export function jsonElement(value: unknown): Html {
  return new Html(
    `<script type="application/json">${JSON.stringify(value).replaceAll('<', '\\u003c')}</script>`,
  );
}
