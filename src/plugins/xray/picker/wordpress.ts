import { attributeOf, get, matches } from '../../../host/dom.js';

/** The classes of `<body>` on the page of one post or product, and on a static page. */
const OWN_PAGES = ['.single', '.page'];

function isPost(card: Element): boolean {
  const classes = attributeOf(card, 'class') ?? '';
  return /(^|\s)post-\d+(\s|$)/.test(classes) && /(^|\s)type-/.test(classes);
}

/**
 * WordPress gives a post the same classes on its own page as in a list. There it is no card, and would count under
 * the first link in its text. The picker sees only the list, so it has to know this.
 */
export function withoutOwnPost(card: Element, selector: string): string {
  if (!isPost(card) || selector.startsWith('body')) return selector;
  // A post's own page does not show it in a list item, and this keeps the related ones below it.
  if (get(card, 'localName') === 'li') return /^\.[\w-]+$/.test(selector) ? `li${selector}` : selector;
  const others = OWN_PAGES.filter((page) => !matches(get(document, 'body'), page));
  return others.length > 0 ? `body:not(${others.join(', ')}) ${selector}` : selector;
}
