import { attributeOf, call, findAll, get } from '../../../host/dom.js';
import { typed } from '../../../input/parsers.js';
import { markedContentOf } from '../../../markup/attributes.js';
import { createLinkNamer } from '../../../markup/link-ids.js';
import type { PluginHost } from '../../../tracker/plugin-types.js';
import type { Sample } from './cards.js';
import { ID_ATTRIBUTE, RANK } from './names.js';
import { proposeSelector } from './selector.js';
import { tagFor } from './tag.js';

const MAX_CARDS = 2000;

export interface ProposedCard {
  element: Element;
  /** The id that the tracker would give it. */
  contentId?: string;
  /** Whether a different card would get the same id. A carousel's clone is the same card. */
  collides: boolean;
}

export interface Proposal {
  selector: string;
  /** Whether the cards had no telling name, so that the selector rests on how they are laid out. */
  isByLayout: boolean;
  /** Set where an attribute tells the cards apart better than their links do, or as well and is in use. */
  idAttribute?: string;
  /** The first 2,000 that the selector matches. */
  cards: ProposedCard[];
  /** The script tag that tracks them. */
  tag: string;
}

function lookOf(card: Element): string {
  const pictures = findAll(card, 'img').map((img) => attributeOf(img, 'alt') || attributeOf(img, 'src'));
  return get(card, 'textContent')?.replace(/\s+/g, '') || pictures.join();
}

function nameCards(elements: Element[], idOf: (card: Element) => string | null | undefined): ProposedCard[] {
  const named = elements.map((element) => {
    const marked = markedContentOf(element);
    return {
      element,
      contentId: typed(marked.contentId ?? marked.insertionId ?? idOf(element)) || undefined,
    };
  });
  const looks = new Map<string | undefined, Set<string>>();
  for (const { element, contentId } of named) {
    if (contentId) looks.set(contentId, (looks.get(contentId) ?? new Set<string>()).add(lookOf(element)));
  }
  return named.map((card) => ({ ...card, collides: (looks.get(card.contentId)?.size ?? 0) > 1 }));
}

const faultsIn = (cards: ProposedCard[]): number =>
  cards.filter((card) => !card.contentId || card.collides).length;

export function propose(host: PluginHost, sample: Sample): Proposal {
  const { selector, rank } = proposeSelector(sample);
  const elements = findAll(document, selector).slice(0, MAX_CARDS);
  const links = createLinkNamer(selector, host.options.queryAllowList);
  let best: Pick<Proposal, 'cards' | 'idAttribute'> = {
    cards: nameCards(elements, (card) => links.nameOf(card).id),
  };
  // Other ids would part a site's figures from their history, and from the SKUs in its orders.
  const inUse = host.options.idAttribute;
  const cardsAsNow = inUse ? nameCards(elements, (card) => attributeOf(card, inUse)) : [];
  if (cardsAsNow.some(({ contentId }) => contentId) && faultsIn(cardsAsNow) <= faultsIn(best.cards))
    best = { cards: cardsAsNow, idAttribute: inUse };
  const attributes = call(sample.card, 'getAttributeNames').filter((name) => ID_ATTRIBUTE.test(name));
  for (const idAttribute of [...attributes, 'id']) {
    const cards = nameCards(elements, (card) => attributeOf(card, idAttribute));
    if (faultsIn(cards) < faultsIn(best.cards)) best = { cards, idAttribute };
  }
  return {
    selector,
    isByLayout: rank <= RANK.layout,
    ...best,
    tag: tagFor(host, selector, best.idAttribute),
  };
}
