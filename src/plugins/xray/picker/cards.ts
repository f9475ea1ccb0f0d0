import { call, findAll, get, matches, rectOf } from '../../../host/dom.js';
import { namesOf, RANK } from './names.js';

const MAX_SIBLINGS = 200;
const MAX_SHAPE_ELEMENTS = 100;
const PICTURES = 'img,picture,video';
export const PICTURES_AND_HEADINGS = `${PICTURES},h1,h2,h3,h4,h5,h6`;
/** Lower than this, a linked element with no picture or heading is a tag or a menu entry. */
const MIN_PLAIN_CARD_PX = 48;
/** Lower than this, a bare picture is an icon or a swatch. */
const MIN_BARE_PICTURE_PX = 100;

/** A card, and those beside it that any selector for it must also match. */
export interface Sample {
  card: Element;
  peers: Element[];
}

export const childrenOf = (element: Element): Element[] => [...get(element, 'children')];

/** The element and its ancestors, up to but without `<body>`. */
export function ancestryOf(element: Element): Element[] {
  const ancestry: Element[] = [];
  for (
    let each: Element | null = element;
    each && !matches(each, 'body,html');
    each = get(each, 'parentElement')
  ) {
    ancestry.push(each);
  }
  return ancestry;
}

/** The kinds of element inside, by tag and by name. */
function shapeOf(element: Element): Set<string> {
  const inner = findAll(element, '*').slice(0, MAX_SHAPE_ELEMENTS);
  return new Set(inner.flatMap((each) => [get(each, 'localName'), namesOf(each)[0]?.selector ?? []].flat()));
}

/**
 * Gives a test of whether another element is built like this one. With a name in common it may differ by a badge
 * or a picture. Without, it must be all but the same, or a card's footer would pass for its body.
 */
export function resembling(element: Element): (other: Element) => boolean {
  const shape = shapeOf(element);
  const names = namesOf(element).filter(({ rank }) => rank > RANK.utility);
  return (other) => {
    if (get(other, 'localName') !== get(element, 'localName')) return false;
    const isNamedAlike = names.length === 0 || names.some(({ selector }) => matches(other, selector));
    const otherShape = shapeOf(other);
    const common = [...otherShape].filter((kind) => shape.has(kind)).length;
    return common >= (isNamedAlike ? 0.5 : 0.9) * Math.max(shape.size, otherShape.size);
  };
}

function lookalikesBeside(element: Element): Element[] {
  const parent = get(element, 'parentElement');
  const siblings = parent ? childrenOf(parent).slice(0, MAX_SIBLINGS) : [];
  return siblings.filter((sibling) => sibling !== element).filter(resembling(element));
}

const holds = (element: Element, selector: string): boolean =>
  matches(element, selector) || call(element, 'querySelector', selector) !== null;

function hasSubstance(element: Element): boolean {
  if (call(element, 'querySelector', PICTURES_AND_HEADINGS)) return true;
  return holds(element, 'a[href]') && rectOf(element).height >= MIN_PLAIN_CARD_PX;
}

/** In a gallery the pictures are the cards. Beside a heading or a price, they are one card's several views. */
function isGalleryPicture(element: Element): boolean {
  if (!matches(element, PICTURES) || rectOf(element).height < MIN_BARE_PICTURE_PX) return false;
  const parent = get(element, 'parentElement');
  const around = (parent && get(parent, 'parentElement')) ?? element;
  return !call(element, 'closest', 'a[href]') && !get(around, 'textContent')?.trim();
}

const bestRankOf = (element: Element): number => namesOf(element)[0]?.rank ?? 0;

/** A grid's cell is often a nameless wrapper, with the card as its only child. */
function unwrap(sample: Sample): Sample {
  const [card, ...others] = childrenOf(sample.card);
  if (!card || others.length > 0 || bestRankOf(sample.card) >= RANK.plain) return sample;
  const inner = unwrap({ card, peers: sample.peers.flatMap(childrenOf).filter(resembling(card)) });
  return bestRankOf(inner.card) >= RANK.plain ? inner : sample;
}

export const sampleOf = (card: Element): Sample => ({ card, peers: lookalikesBeside(card) });

/** The card around a point: the innermost thing of some substance that the page repeats. */
export function findCard(target: Element): Sample {
  const samples = ancestryOf(target).map(sampleOf);
  const repeated = samples.filter(({ peers }) => peers.length > 0);
  const found =
    repeated.find(({ card }) => hasSubstance(card) || isGalleryPicture(card)) ??
    repeated.find(({ card }) => holds(card, 'a[href]')) ??
    samples.find(({ card }) => bestRankOf(card) === RANK.card && hasSubstance(card));
  return found ? unwrap(found) : sampleOf(target);
}
