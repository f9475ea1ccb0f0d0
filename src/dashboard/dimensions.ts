/** What a dimension describes, which decides the reports that can be cut by it. */
export type Kind = 'showing' | 'content' | 'view' | 'batch' | 'time';

const FIXED = new Map<string, [label: string, kind: Kind]>([
  ['contentId', ['Item', 'content']],
  ['collection', ['Collection', 'showing']],
  ['position', ['Position', 'showing']],
  ['page', ['Page', 'view']],
  ['url', ['URL with query', 'view']],
  ['referrer', ['Referrer', 'view']],
  ['device', ['Device', 'batch']],
  ['browser', ['Browser', 'batch']],
  ['os', ['Operating system', 'batch']],
  ['language', ['Language', 'batch']],
  ['appVersion', ['App version', 'batch']],
  ['traffic', ['Traffic', 'batch']],
  ['day', ['Day', 'time']],
  ['trigger', ['Trigger', 'showing']],
  ['rule', ['Rule', 'showing']],
  ['insertionId', ['Insertion id', 'showing']],
  ['requestId', ['Request id', 'showing']],
]);

const FAMILIES = new Map<string, [group: string, kind: Kind]>([
  ['property', ['Your properties', 'showing']],
  ['annotation', ['Your annotations', 'view']],
  ['item', ['Your imported fields', 'content']],
]);

export const FIXED_DIMENSIONS = [...FIXED.keys()];

const familyOf = (name: string): [string, Kind] | undefined => FAMILIES.get(name.split('.')[0] ?? '');

export const kindOf = (name: string): Kind | undefined => (FIXED.get(name) ?? familyOf(name))?.[1];

export const groupOf = (name: string): string => familyOf(name)?.[0] ?? 'Built in';

/** `property.advertiser` is "Advertiser", and `item.shop.product.brand` is "Brand (shop.product)". */
export function labelOf(name: string): string {
  const [family, ...path] = name.split('.');
  if (!familyOf(name) || path.length === 0) return FIXED.get(name)?.[0] ?? name;
  const source = path.splice(0, family === 'property' ? 0 : family === 'item' ? 2 : 1).join('.');
  const own = path.join('.').replace(/^./, (first) => first.toUpperCase());
  return source ? `${own} (${source})` : own;
}

/** Its values are best read in their own order, not by size. */
export const isSequence = (name: string): boolean => name === 'day' || name === 'position';

/** A filter cannot name a dimension that has a colon, nor `by` one that has a comma. */
export const isUsable = (name: string): boolean => !/[:,]/.test(name);

/** The first of the site's own names that has one of the words, which are tried in order. */
export const namedLike = (names: string[], words: string[]): string | undefined =>
  words.flatMap((word) => names.filter((name) => familyOf(name) && name.toLowerCase().includes(word)))[0];

/** A row's value of a dimension in `by`. */
export const valueIn = (row: object, dimension: string): string =>
  String((row as Record<string, unknown>)[dimension] ?? '');

export const valueLabel = (value: string): string => value || '(none)';
