import { call, findAll, get, matches } from '../../../host/dom.js';
import { ancestryOf, PICTURES_AND_HEADINGS, resembling, type Sample } from './cards.js';
import { containerNamesOf, type Name, namesOf, RANK, tagSelectorOf } from './names.js';
import { withoutOwnPost } from './wordpress.js';

const MAX_NAMES = 4;
const MAX_CONTAINERS = 6;
/** A longer chain of bare tags breaks with any new wrapper. */
const MAX_SOUND_PATH = 2;
const MAX_CHECKED_MATCHES = 300;

function byOwnNames(card: Element, names: Name[]): Name[] {
  const tag = tagSelectorOf(card);
  return names.flatMap(({ selector, rank }) =>
    (selector === tag ? [selector] : [selector, tag + selector]).map((each) => ({ selector: each, rank })),
  );
}

function byContainers(card: Element, names: Name[]): Name[] {
  const candidates: Name[] = [];
  const path = [tagSelectorOf(card)];
  for (const container of ancestryOf(card).slice(1, MAX_CONTAINERS + 1)) {
    for (const outer of containerNamesOf(container).slice(0, MAX_NAMES)) {
      for (const inner of names) {
        // A utility class alone would match anything on the site's other pages.
        const rank = Math.min(outer.rank, Math.max(inner.rank, RANK.layout));
        candidates.push({ selector: `${outer.selector} ${inner.selector}`, rank });
      }
      const rank = path.length > MAX_SOUND_PATH ? RANK.path : Math.min(outer.rank, RANK.indirect);
      candidates.push({ selector: [outer.selector, ...path].join(' > '), rank });
    }
    path.unshift(tagSelectorOf(container));
  }
  return candidates;
}

/** For a name that other kinds of card share: `.card:has(.card-img-top)`. */
function byParts(card: Element, [own]: Name[]): Name[] {
  if (!own || own.rank < RANK.plain || !CSS.supports('selector(:has(a))')) return [];
  return findAll(card, PICTURES_AND_HEADINGS)
    .slice(0, MAX_NAMES)
    .flatMap((part) => namesOf(part).filter(({ rank }) => rank >= RANK.plain))
    .map(({ selector }) => ({ selector: `${own.selector}:has(${selector})`, rank: RANK.indirect }));
}

/** The most stable and shortest come first. */
function candidatesFor(card: Element): Name[] {
  const names = namesOf(card).slice(0, MAX_NAMES);
  const wholePath = ['body', ...ancestryOf(card).map(tagSelectorOf).reverse()].join(' > ');
  return [
    ...byOwnNames(card, names),
    ...byContainers(card, names),
    ...byParts(card, names),
    { selector: wholePath, rank: RANK.path },
  ].sort((a, b) => b.rank - a.rank);
}

/** The most stable selector that matches the sample's cards and nothing unlike them, or else the least that is. */
export function proposeSelector({ card, peers }: Sample): Name {
  const isAlike = resembling(card);
  const likeness = new Map<Element, boolean>();

  function isStranger(element: Element, selector: string): boolean {
    const parent = get(element, 'parentElement');
    if (parent && call(parent, 'closest', selector)) return true;
    if (!likeness.has(element)) likeness.set(element, isAlike(element));
    return !likeness.get(element);
  }

  let best = { selector: tagSelectorOf(card), rank: RANK.path, mistakes: Infinity };
  for (const { selector, rank } of candidatesFor(card)) {
    const missed = peers.filter((peer) => !matches(peer, selector));
    const matched = findAll(document, selector).slice(0, MAX_CHECKED_MATCHES);
    const mistakes = missed.length + matched.filter((each) => isStranger(each, selector)).length;
    if (mistakes < best.mistakes) best = { selector, rank, mistakes };
    if (mistakes === 0) break;
  }
  return { selector: withoutOwnPost(card, best.selector), rank: best.rank };
}
