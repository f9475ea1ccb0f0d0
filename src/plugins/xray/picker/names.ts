import { attributeOf, call, get } from '../../../host/dom.js';

/** Words that a theme gives to the thing itself. */
const CARD_WORD =
  /(^|[-_])(card|product|post|item|article|entry|tile|teaser|story|result|slide|listing)($|[-_])/i;
/** Words for a part of it, as in `card-body` or `post__title`. */
const PART_WORD =
  /[-_](body|header|footer|content|inner|title|text|meta|caption|img|image|thumbnail)($|[-_])/i;
/** A build's hash, or one item's own number: `css-1x2y3z`, `sc-bdVaJa`, `post-128`, `_a8Fk2`. */
const GENERATED =
  /^(css|sc|jsx|jss|svelte|astro|emotion|ng|tw)-|^_|\d{3}|\d[a-z]+\d|[a-z]\d+[a-z]|^[a-zA-Z]?([a-z]{1,2}[A-Z]{1,2}){2}[a-zA-Z]{0,2}$|^(post|product|item|node|page)-\d|^wp-(container|elements)-/;
/** What is true of a card for now, or of only some cards. */
const PASSING =
  /(^|[-_])(is|has|active|current|selected|disabled|first|last|odd|even|next|prev|visible|hidden|loaded|lazy\w*|animated?|aos|sale|instock|featured|sticky|status|category|tag|cat|clone|duplicate)($|[-_])/i;
/** Spacing and layout, which a redesign changes and which anything may share. */
const UTILITY =
  /^-?([mp][trblxyse]?|[whgz]|g[xy]|d|gap|col|row|text|bg|border|rounded|shadow|flex|grid|fw|fs|img|items|justify|align(wide|full|left|right|center)?|overflow|position|relative|absolute|block|group|clearfix|container|uk-width)($|-)|[:[/]/;
/** A CSS module's class, whose start outlasts a new build: `Card_root__x7Fk2`. */
const MODULE_CLASS = /^([A-Za-z][\w-]*?_[A-Za-z][\w-]*?__)(?=.*[A-Z\d])[\w-]{5}$/;

/** Attributes whose presence marks a card, and whose value may name it. */
export const ID_ATTRIBUTE = /^data-((product|item|post|article|content|entry)-?(id|handle)|sku|id|handle)$/;
const ROLE_ATTRIBUTES = ['data-testid', 'data-component', 'itemtype'];

/** One part of a selector. A higher `rank` is likelier to outlast changes to the site. */
export interface Name {
  selector: string;
  rank: number;
}

/** `layout` and below say how a thing is placed, and not what it is. */
export const RANK = { card: 5, plain: 4, indirect: 3, layout: 2, utility: 1, path: 0 };

function nameOfClass(name: string): Name[] {
  const [, start] = MODULE_CLASS.exec(name) ?? [];
  if (start) return [{ selector: `[class*="${start}"]`, rank: RANK.indirect }];
  if (GENERATED.test(name) || PASSING.test(name)) return [];
  const namesCard = CARD_WORD.test(name) && !PART_WORD.test(name);
  const rank = UTILITY.test(name) ? RANK.utility : namesCard ? RANK.card : RANK.plain;
  return [{ selector: `.${CSS.escape(name)}`, rank }];
}

function nameOfAttribute(element: Element, name: string): Name[] {
  if (ID_ATTRIBUTE.test(name)) return [{ selector: `[${name}]`, rank: RANK.plain }];
  const value = (ROLE_ATTRIBUTES.includes(name) && attributeOf(element, name)) || '';
  return /^[a-z:/._-]+$/i.test(value) ? [{ selector: `[${name}="${value}"]`, rank: RANK.plain }] : [];
}

export const tagSelectorOf = (element: Element): string => CSS.escape(get(element, 'localName'));

/** What an element could be selected by, the most stable first. Generated and passing names are left out. */
export function namesOf(element: Element): Name[] {
  const tag = tagSelectorOf(element);
  const isTelling = tag === 'article' || tag.includes('-');
  return [
    ...[...get(element, 'classList')].flatMap(nameOfClass),
    ...call(element, 'getAttributeNames').flatMap((name) => nameOfAttribute(element, name)),
    ...(isTelling ? [{ selector: tag, rank: RANK.plain }] : []),
  ].sort((a, b) => b.rank - a.rank || a.selector.length - b.selector.length);
}

/** The same for an element that holds the cards, whose `id` is as good as any class. */
export function containerNamesOf(element: Element): Name[] {
  const id = attributeOf(element, 'id');
  const isLandmark = ['main', 'aside'].includes(get(element, 'localName'));
  return [
    ...(id && !GENERATED.test(id) ? [{ selector: `#${CSS.escape(id)}`, rank: RANK.plain }] : []),
    ...namesOf(element),
    ...(isLandmark ? [{ selector: tagSelectorOf(element), rank: RANK.plain }] : []),
  ];
}
